/*
 * The code under test is a shared object. That keeps its static data apart from the checker's, to
 * be put back before each run, and makes it ask for its thread-local storage, which is ours to
 * give.
 */
#include "engine.h"

#include <dlfcn.h>
#include <link.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static struct link_map *object;
static char *data;
static char *data_as_loaded;
static size_t data_size;
static ElfW(Phdr) storage;
static uintptr_t ghosts;
static size_t ghosts_size;

void die(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fputs("explore: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

void reserve(uintptr_t address, size_t size)
{
    if (mmap((void *)address, size, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != (void *)address)
        die("cannot map %zu bytes at %p", size, (void *)address);
}

static int find_segments(struct dl_phdr_info *info, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    for (int i = 0; i < info->dlpi_phnum && info->dlpi_addr == object->l_addr; i++) {
        const ElfW(Phdr) *const segment = &info->dlpi_phdr[i];

        if (segment->p_type == PT_TLS)
            storage = *segment;
        if (segment->p_type != PT_LOAD || (segment->p_flags & PF_W) == 0)
            continue;
        if (data != NULL)
            die("%s has more than one writable segment", object->l_name);
        data = (char *)(info->dlpi_addr + segment->p_vaddr);
        data_size = segment->p_memsz;
    }
    return 0;
}

void subject_load(const char *path)
{
    reserve(STORAGE, MOST_THREADS * STORAGE_SIZE);

    void *const handle = dlopen(path, RTLD_NOW);

    if (handle == NULL || dlinfo(handle, RTLD_DI_LINKMAP, &object) != 0)
        die("%s", dlerror());
    dl_iterate_phdr(find_segments, NULL);

    const uintptr_t *const bounds = dlsym(handle, "model_ghost_bounds");

    data_as_loaded = malloc(data_size);
    if (bounds == NULL || data_as_loaded == NULL || storage.p_memsz > STORAGE_SIZE)
        die("cannot run %s", path);
    ghosts = bounds[0];
    ghosts_size = bounds[1] - bounds[0];
    memcpy(data_as_loaded, data, data_size);
}

void subject_reset(void)
{
    memcpy(data, data_as_loaded, data_size);
}

void subject_reset_storage(int thread)
{
    char *const block = (char *)(STORAGE + (uintptr_t)thread * STORAGE_SIZE);

    memset(block, 0, storage.p_memsz);
    memcpy(block, (const void *)(object->l_addr + storage.p_vaddr), storage.p_filesz);
}

void *model_thread_storage(void)
{
    return (void *)(STORAGE + (uintptr_t)model_self() * STORAGE_SIZE);
}

bool subject_is_ghost(uintptr_t address)
{
    return address - ghosts < ghosts_size;
}

const char *subject_name_code(const void *code)
{
    static char names[4][160];
    static unsigned turn;
    char *const name = names[turn++ % 4];
    /* It is a return address, and the call is just before it. */
    const size_t offset = (uintptr_t)code - object->l_addr - 1;
    char command[80];

    snprintf(name, sizeof names[0], "code+%#zx", offset);
    snprintf(command, sizeof command, "addr2line -s -e \"$MODEL_OBJECT\" %#zx 2>/dev/null", offset);
    setenv("MODEL_OBJECT", object->l_name, 1);

    /* NOLINTNEXTLINE(cert-env33-c): the path reaches the shell as a variable, not as text. */
    FILE *const lines = run.tracing ? popen(command, "r") : NULL;

    if (lines != NULL) {
        if (fgets(name, sizeof names[0], lines) != NULL)
            name[strcspn(name, " \n")] = '\0';
        pclose(lines);
    }
    return name;
}

const char *subject_name_data(uintptr_t address)
{
    static char name[32];

    if (address - (uintptr_t)data >= data_size)
        return NULL;
    snprintf(name, sizeof name, "static+%zu", (size_t)(address - (uintptr_t)data));
    return name;
}
