#include "cli/symbols.h"

#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

/* Of several names for one address, the last is used, and the shortest is usually the public one.
 */
static int compare_symbols(const void *left, const void *right)
{
    const struct symbol *first = left;
    const struct symbol *second = right;

    if (first->address != second->address)
        return first->address < second->address ? -1 : 1;
    return (int)strlen(second->name) - (int)strlen(first->name);
}

struct symbols symbols_read(Dwfl_Module *file)
{
    const int count = dwfl_module_getsymtab(file);
    struct symbols symbols = {0};

    for (int index = 1; index < count; index++) {
        GElf_Sym entry;
        GElf_Addr address = 0;
        const char *name = dwfl_module_getsym_info(file, index, &entry, &address, NULL, NULL, NULL);

        if (name == NULL || name[0] == '\0' || entry.st_size == 0 || entry.st_shndx == SHN_UNDEF ||
            GELF_ST_TYPE(entry.st_info) == STT_TLS)
            continue;
        symbols.sorted = grow(symbols.sorted, symbols.count, sizeof *symbols.sorted);
        symbols.sorted[symbols.count++] = (struct symbol){address, entry.st_size, name};
    }
    if (symbols.count > 0)
        qsort(symbols.sorted, symbols.count, sizeof *symbols.sorted, compare_symbols);
    return symbols;
}

const struct symbol *symbols_find(const struct symbols *symbols, uint64_t address)
{
    size_t after = 0;

    for (size_t end = symbols->count; after < end;) {
        const size_t middle = after + (end - after) / 2;

        if (symbols->sorted[middle].address <= address)
            after = middle + 1;
        else
            end = middle;
    }
    if (after == 0)
        return NULL;

    const struct symbol *symbol = &symbols->sorted[after - 1];

    return address - symbol->address < symbol->size ? symbol : NULL;
}
