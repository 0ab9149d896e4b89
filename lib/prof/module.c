/* A module is recorded when an address in it first is, so dlopen needs no watching. */
#include "prof/module.h"

#include "prof/hash.h"
#include "prof/maps.h"
#include "prof/memo.h"
#include "prof/next.h"
#include "prof/region.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <sys/auxv.h>

/* NOLINTBEGIN(performance-no-int-to-ptr): ELF gives addresses as integers. */

#ifdef DLFO_STRUCT_HAS_EH_DBASE

/* This takes no lock, so it cannot deadlock with a thread that is inside the loader. */
static bool find_module(void *address, struct dl_phdr_info *module)
{
    struct dl_find_object found;

    if (_dl_find_object(address, &found) != 0)
        return false;

    const ElfW(Ehdr) *header = found.dlfo_map_start;

    *module = (struct dl_phdr_info){.dlpi_addr = found.dlfo_link_map->l_addr,
                                    .dlpi_name = found.dlfo_link_map->l_name};
    if (module->dlpi_name[0] == '\0') {
        module->dlpi_phdr = (const void *)getauxval(AT_PHDR);
        module->dlpi_phnum = (ElfW(Half))getauxval(AT_PHNUM);
    } else if (memcmp(header->e_ident, ELFMAG, SELFMAG) == 0 && header->e_phoff == sizeof *header) {
        module->dlpi_phdr = (const void *)(header + 1);
        module->dlpi_phnum = header->e_phnum;
    }
    return true;
}

#else

/* `argument` comes in with the address to look for in dlpi_addr. */
static int match_module(struct dl_phdr_info *module, size_t size, void *argument)
{
    struct dl_phdr_info *wanted = argument;

    for (size_t index = 0; index < module->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[index];

        if (segment->p_type == PT_LOAD &&
            wanted->dlpi_addr - module->dlpi_addr - segment->p_vaddr < segment->p_memsz) {
            memcpy(wanted, module, size < sizeof *wanted ? size : sizeof *wanted);
            return 1;
        }
    }
    return 0;
}

static bool find_module(void *address, struct dl_phdr_info *module)
{
    module->dlpi_addr = (uintptr_t)address;
    return dl_iterate_phdr(match_module, module) != 0;
}

#endif

static void copy_build_id(const char *notes, size_t size, size_t alignment,
                          struct module_record *record)
{
    for (size_t at = 0; at + sizeof(ElfW(Nhdr)) <= size;) {
        const ElfW(Nhdr) *note = (const void *)(notes + at);
        const size_t content = (at + sizeof *note + note->n_namesz + alignment - 1) & -alignment;

        if (content + note->n_descsz > size)
            return;
        if (note->n_type == NT_GNU_BUILD_ID && note->n_namesz == sizeof ELF_NOTE_GNU &&
            memcmp(note + 1, ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) == 0 &&
            note->n_descsz <= BUILD_ID_SIZE) {
            record->build_id_size = (uint8_t)note->n_descsz;
            memcpy(record->build_id, notes + content, note->n_descsz);
        }
        at = (content + note->n_descsz + alignment - 1) & -alignment;
    }
}

static NOINLINE uint32_t record_module(const struct dl_phdr_info *module)
{
    const int saved_errno = errno;
    struct module_record record = {0};
    uintptr_t mapped = 0;

    for (size_t index = 0; index < module->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[index];
        const uintptr_t start = module->dlpi_addr + segment->p_vaddr;

        if (segment->p_type == PT_LOAD && mapped == 0)
            mapped = start;
        if (segment->p_type == PT_NOTE)
            copy_build_id((const char *)start, segment->p_filesz, segment->p_align == 8 ? 8 : 4,
                          &record);
    }

    /* The executable has no name, and a relative one is from a directory that may have changed. */
    if (module->dlpi_name[0] == '/' || !maps_find_path(mapped, record.path, sizeof record.path)) {
        const char *name =
            module->dlpi_name[0] != '\0' ? module->dlpi_name : (const char *)getauxval(AT_EXECFN);

        strncpy(record.path, name != NULL ? name : "", sizeof record.path - 1);
    }
    errno = saved_errno;

    const size_t size = offsetof(struct module_record, path) + strlen(record.path);

    return region_intern(RECORD_MODULE, &record, size, size);
}

struct place module_place(void *address)
{
    static _Atomic uint32_t executable;
    struct dl_phdr_info module;

    if (!find_module(address, &module))
        return (struct place){0, (uintptr_t)address};

    const bool is_executable = module.dlpi_name[0] == '\0';
    const uint64_t hash = hash_word(memo_seed(MEMO_MODULE), (uintptr_t)module.dlpi_name);
    uint32_t id = is_executable ? atom_load(&executable, RELAXED) : memo_get(hash);

    if (id == 0) {
        id = record_module(&module);
        if (is_executable)
            atom_store(&executable, id, RELAXED);
        else
            memo_put(hash, id);
    }
    return (struct place){id, (uintptr_t)address - (id != 0 ? module.dlpi_addr : 0)};
}

/* Now, because the program may clear its environment or enter a sandbox before its first wait. */
__attribute__((constructor)) static void record_executable(void)
{
    if (region_process() != 0)
        module_place((void *)getauxval(AT_ENTRY));
}

/* NOLINTEND(performance-no-int-to-ptr) */

/* The next library to be loaded may be given the same addresses. */
ENTRY_POINT int dlclose(void *handle)
{
    const int result = next()->dlclose(handle);

    memo_forget_all();
    return result;
}
