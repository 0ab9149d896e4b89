#include "sys/vdso.h"

#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>

typedef ElfW(Ehdr) elf_header;
typedef ElfW(Shdr) elf_section;
typedef ElfW(Sym) elf_symbol;

/* The whole file is mapped, section headers included, so no hash table is needed. */
static void *find_in(char *image, const char *name)
{
    const elf_header *const header = (const void *)image;
    const elf_section *const sections = (const void *)(image + header->e_shoff);

    for (const elf_section *table = sections; table < sections + header->e_shnum; table++) {
        if (table->sh_type != SHT_DYNSYM)
            continue;

        const elf_symbol *const symbols = (const void *)(image + table->sh_offset);
        const char *const names = image + sections[table->sh_link].sh_offset;

        for (size_t index = 0; index < table->sh_size / sizeof *symbols; index++) {
            const elf_symbol *const symbol = &symbols[index];

            if (symbol->st_shndx < header->e_shnum && symbol->st_shndx != SHN_UNDEF &&
                strcmp(names + symbol->st_name, name) == 0) {
                const elf_section *const text = &sections[symbol->st_shndx];

                return image + text->sh_offset + (symbol->st_value - text->sh_addr);
            }
        }
    }
    return NULL;
}

void *vdso_find(const char *name)
{
    const int saved_errno = errno;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the address as a number */
    char *const image = (char *)getauxval(AT_SYSINFO_EHDR);

    errno = saved_errno;
    return image != NULL ? find_in(image, name) : NULL;
}
