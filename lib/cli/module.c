#include "cli/module.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/source.h"
#include "cli/spelling.h"
#include "cli/symbols.h"

#include <dwarf.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The stack pointer's number in DWARF. */
#if defined(__x86_64__)
#define STACK_REGISTER 7
#elif defined(__i386__)
#define STACK_REGISTER 4
#elif defined(__aarch64__)
#define STACK_REGISTER 31
#elif defined(__riscv)
#define STACK_REGISTER 2
#else
#define STACK_REGISTER UINT64_MAX
#endif

struct module {
    struct module_record record;
    /* Null until the file is first needed. */
    Dwfl *session;
    /* Null if the file cannot be used. */
    Dwfl_Module *file;
    struct symbols symbols;
};

static bool debug_link_exists(const char *path, const char *link)
{
    static const char *const places[][2] = {{"", ""}, {"", ".debug/"}, {"/usr/lib/debug", ""}};
    const int folder_length = (int)(basename(path) - path);
    bool exists = link[0] == '/' && access(link, R_OK) == 0;

    for (size_t index = 0; !exists && index < COUNT_OF(places); index++) {
        char *candidate =
            format("%s%.*s%s%s", places[index][0], folder_length, path, places[index][1], link);

        exists = access(candidate, R_OK) == 0;
        free(candidate);
    }
    return exists;
}

/* When libdw's full search finds nothing, it loads debuginfod's client, which takes 20 ms. */
static int find_debug_file(Dwfl_Module *file, void **data, const char *name, Dwarf_Addr base,
                           const char *path, const char *link, GElf_Word checksum, char **found)
{
    if (path != NULL && link != NULL && debug_link_exists(path, link)) {
        /* There is no other way to keep that client from sending build ids to a server. */
        unsetenv("DEBUGINFOD_URLS");
        return dwfl_standard_find_debuginfo(file, data, name, base, path, link, checksum, found);
    }
    return dwfl_build_id_find_debuginfo(file, data, name, base, path, link, checksum, found);
}

static const Dwfl_Callbacks callbacks = {.find_debuginfo = find_debug_file};

/* The path is the program's word, and merely to open a device or a FIFO could block or do harm. */
static Dwfl_Module *load(Dwfl *session, const char *path)
{
    struct stat status;

    if (session == NULL || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;

    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

    if (descriptor < 0)
        return NULL;

    Dwfl_Module *file = dwfl_report_elf(session, path, path, descriptor, 0, true);

    if (file == NULL)
        close(descriptor);
    dwfl_report_end(session, NULL, NULL);
    return file;
}

static bool is_same_build(Dwfl_Module *file, const struct module_record *record)
{
    const unsigned char *build_id = NULL;
    GElf_Addr address = 0;

    return record->build_id_size == 0 ||
           (record->build_id_size <= BUILD_ID_SIZE &&
            dwfl_module_build_id(file, &build_id, &address) == record->build_id_size &&
            memcmp(build_id, record->build_id, record->build_id_size) == 0);
}

static void read_once(struct module *module)
{
    if (module->session != NULL)
        return;
    module->session = dwfl_begin(&callbacks);
    module->file = load(module->session, module->record.path);
    if (module->file != NULL && !is_same_build(module->file, &module->record)) {
        warning("%s has changed since it ran, so its names are left out", module->record.path);
        module->file = NULL;
    }
    if (module->file != NULL)
        module->symbols = symbols_read(module->file);
}

struct module *module_open(const struct module_record *record)
{
    struct module *module = allocate(1, sizeof *module);

    module->record = *record;
    return module;
}

bool module_is_standard(const struct module *module)
{
    return module != NULL && is_standard_module(module->record.path);
}

void module_close(struct module *module)
{
    if (module == NULL)
        return;
    free(module->symbols.sorted);
    dwfl_end(module->session);
    free(module);
}

char *module_global(struct module *module, uint64_t address)
{
    read_once(module);

    const struct symbol *symbol = symbols_find(&module->symbols, address);

    if (symbol == NULL)
        return format("%s+0x%" PRIx64, basename(module->record.path), address);

    char *name = demangle(symbol->name);

    if (address == symbol->address)
        return name;

    char *within = format("%s+0x%" PRIx64, name, address - symbol->address);

    free(name);
    return within;
}

size_t module_frames(struct module *module, uint64_t address, struct frame **frames)
{
    size_t count = 1;

    *frames = grow(NULL, 0, sizeof **frames);
    (*frames)->address = address;
    if (module == NULL)
        return count;
    read_once(module);

    const struct symbol *symbol = symbols_find(&module->symbols, address);
    const char *name = symbol != NULL ? symbol->name : NULL;

    /* To unpack libc's debugging information takes longer than all the rest of a report. */
    if (module->file != NULL && !module_is_standard(module))
        count = source_frames(module->file, address, name, frames);
    else if (name != NULL)
        (*frames)->function = demangle(name);

    for (size_t index = 0; index < count; index++) {
        (*frames)[index].module = module->record.path;
        (*frames)[index].address = address;
        (*frames)[index].standard |= module_is_standard(module);
    }
    return count;
}

uint64_t module_frame_size(struct module *module, uint64_t address)
{
    if (module != NULL)
        read_once(module);
    if (module == NULL || module->file == NULL)
        return 0;

    Dwarf_Addr bias = 0;
    Dwarf_CFI *table = dwfl_module_eh_cfi(module->file, &bias);
    Dwarf_Frame *frame = NULL;
    Dwarf_Op *rule = NULL;
    size_t length = 0;
    uint64_t size = 0;

    if (table == NULL || dwarf_cfi_addrframe(table, address - bias, &frame) != 0)
        return 0;
    if (dwarf_frame_cfa(frame, &rule, &length) == 0 && length == 1 && rule->atom == DW_OP_bregx &&
        rule->number == STACK_REGISTER)
        size = rule->number2;
    free(frame);
    return size;
}
