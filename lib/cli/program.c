#include "cli/program.h"

#include "cli/memory.h"
#include "cli/message.h"

#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The kernel's limits on a #! line, and on scripts whose interpreters are scripts. */
#define FIRST_LINE_SIZE 256
#define MOST_INTERPRETERS 5

/* Bounds what a damaged file can make us allocate. */
#define LARGEST_SECTION (64 << 20)

/* The linker's name for this program's own ELF header. */
extern const ElfW(Ehdr) own_header __asm__("__ehdr_start");

void program_refuse(const char *name, int error)
{
    if (error == ENOENT && strchr(name, '/') == NULL)
        fail(STATUS_NOT_FOUND, "%s: command not found", name);
    fail(error == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_EXECUTE, "%s: %s", name,
         strerror(error));
}

static int check_executable(const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0 || eaccess(path, X_OK) != 0)
        return errno;
    return S_ISDIR(status.st_mode) ? EISDIR : 0;
}

/* The file that execvp would pick. */
static char *locate(const char *name)
{
    const char *directory = getenv("PATH");
    int error = ENOENT;

    if (name[0] == '\0' || strchr(name, '/') != NULL)
        directory = "";
    else if (directory == NULL)
        directory = "/bin:/usr/bin";

    for (;;) {
        const int length = (int)strcspn(directory, ":");
        char *const path = format("%.*s%s%s", length, directory, length > 0 ? "/" : "", name);
        const int result = check_executable(path);

        if (result == 0)
            return path;
        if (strchr(name, '/') != NULL || (result == EACCES && access(path, F_OK) == 0))
            error = result;
        free(path);
        if (directory[length] == '\0')
            program_refuse(name, error);
        directory += length + 1;
    }
}

static bool read_at(int file, uint64_t offset, void *buffer, size_t size)
{
    return pread(file, buffer, size, (off_t)offset) == (ssize_t)size;
}

/* The loader has no interpreter either, but it has a name as a library, and it does preload. */
static bool has_soname(int file, const ElfW(Phdr) * segment)
{
    ElfW(Dyn) entry;

    for (uint64_t at = segment->p_offset;
         read_at(file, at, &entry, sizeof entry) && entry.d_tag != DT_NULL; at += sizeof entry) {
        if (entry.d_tag == DT_SONAME)
            return true;
    }
    return false;
}

static bool is_static(int file, const ElfW(Ehdr) * header)
{
    ElfW(Phdr) segment;

    for (size_t i = 0; i < header->e_phnum; i++) {
        if (!read_at(file, header->e_phoff + i * sizeof segment, &segment, sizeof segment) ||
            segment.p_type == PT_INTERP ||
            (segment.p_type == PT_DYNAMIC && has_soname(file, &segment)))
            return false;
    }
    return true;
}

static bool has_sanitizer(int file, const ElfW(Ehdr) * header)
{
    static const char *const marks[] = {"__asan_init", "__msan_init", "__tsan_init"};
    ElfW(Shdr) section;
    bool found = false;

    for (size_t i = 0; i < header->e_shnum; i++) {
        /* The only string table that is loaded names the dynamic symbols. */
        if (!read_at(file, header->e_shoff + i * sizeof section, &section, sizeof section) ||
            section.sh_type != SHT_STRTAB || (section.sh_flags & SHF_ALLOC) == 0 ||
            section.sh_size > LARGEST_SECTION)
            continue;

        char *const names = allocate(section.sh_size, 1);
        if (read_at(file, section.sh_offset, names, section.sh_size)) {
            for (size_t mark = 0; mark < COUNT_OF(marks); mark++)
                found |= memmem(names, section.sh_size, marks[mark], strlen(marks[mark])) != NULL;
        }
        free(names);
    }
    return found;
}

static void inspect_binary(const char *path, int file)
{
    struct stat status;
    ElfW(Ehdr) header;

    if (stat(path, &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID)) != 0)
        warning("%s is %s: the loader ignores LD_PRELOAD when a program changes identity", path,
                (status.st_mode & S_ISUID) != 0 ? "setuid" : "setgid");
    else if (geteuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
        warning("%s has file capabilities, so the loader ignores LD_PRELOAD", path);

    if (!read_at(file, 0, &header, sizeof header) || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return;
    if (header.e_ident[EI_CLASS] != own_header.e_ident[EI_CLASS] ||
        header.e_machine != own_header.e_machine)
        warning("%s is built for another architecture, so LD_PRELOAD cannot reach its locks", path);
    else if (is_static(file, &header))
        warning("%s is statically linked, so LD_PRELOAD cannot reach its locks", path);
    else if (has_sanitizer(file, &header))
        warning("%s is built with a sanitizer, which intercepts the same calls and may refuse "
                "LD_PRELOAD",
                path);
}

/* Returns the interpreter if `path` is a script: that is what the loader will see. */
static char *inspect(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    char line[FIRST_LINE_SIZE + 1] = "";
    char *interpreter = NULL;

    if (file >= 0 && pread(file, line, FIRST_LINE_SIZE, 0) > 2 && strncmp(line, "#!", 2) == 0) {
        const char *const start = line + 2 + strspn(line + 2, " \t");

        interpreter = format("%.*s", (int)strcspn(start, " \t\n"), start);
    } else {
        inspect_binary(path, file);
    }
    if (file >= 0)
        close(file);
    return interpreter;
}

void program_check(const char *name)
{
    char *path = locate(name);

    for (int depth = 0; path != NULL && depth <= MOST_INTERPRETERS; depth++) {
        char *const interpreter = inspect(path);

        free(path);
        path = interpreter;
    }
    free(path);
}
