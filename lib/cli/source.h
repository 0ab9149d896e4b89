/* What a file's debugging information says of an address: lines, and inlined functions. */
#ifndef CONCLOCK_CLI_SOURCE_H
#define CONCLOCK_CLI_SOURCE_H

#include "cli/frame.h"

#include <elfutils/libdwfl.h>

/*
 * Fills in function, file, line, inlined and standard. *frames comes from grow() with one frame,
 * and gains one for each inlined call; returns how many it has. `symbol` is the linker's name for
 * the outermost function, or null.
 */
size_t source_frames(Dwfl_Module *file, uint64_t address, const char *symbol,
                     struct frame **frames);

#endif
