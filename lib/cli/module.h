/* One executable or library, read with libdw. Addresses are the file's own. */
#ifndef CONCLOCK_CLI_MODULE_H
#define CONCLOCK_CLI_MODULE_H

#include "cli/frame.h"
#include "prof/format.h"

struct module;

/* Never null. A file that is gone, or is no longer the one that ran, gives no names. */
struct module *module_open(const struct module_record *record);

/* Returns a new string for the variable at `address`. */
char *module_global(struct module *module, uint64_t address);

/* The rest also take a null module, for an address that is in none. */

void module_close(struct module *module);
bool module_is_standard(const struct module *module);

/* Gives a new array of the frames at `address`, innermost first. Returns how many: at least one. */
size_t module_frames(struct module *module, uint64_t address, struct frame **frames);

/* The bytes of stack that the function at `address` has in use there, or zero if unknown. */
uint64_t module_frame_size(struct module *module, uint64_t address);

#endif
