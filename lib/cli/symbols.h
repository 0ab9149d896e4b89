/* A file's functions and variables by address. libdw's own look-up reads them all each time. */
#ifndef CONCLOCK_CLI_SYMBOLS_H
#define CONCLOCK_CLI_SYMBOLS_H

#include <elfutils/libdwfl.h>

struct symbol {
    uint64_t address;
    uint64_t size;
    /* As the linker spells it. It lasts as long as the file. */
    const char *name;
};

struct symbols {
    /* The caller frees it. */
    struct symbol *sorted;
    size_t count;
};

struct symbols symbols_read(Dwfl_Module *file);

/* Returns null unless a symbol covers the address: in a stripped file, the nearest would mislead.
 */
const struct symbol *symbols_find(const struct symbols *symbols, uint64_t address);

#endif
