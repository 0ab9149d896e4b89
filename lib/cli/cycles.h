/* One search serves for deadlocks, where the actors are simultaneous, and for inversions. */
#ifndef CONCLOCK_CLI_CYCLES_H
#define CONCLOCK_CLI_CYCLES_H

#include "cli/fault.h"

/*
 * Adds a fault for each ring of actors that could all be under way at once, each wanting a lock
 * that the next holds. An inversion is added only if it has a pair of stacks that is new.
 */
void cycles_find(struct faults *faults, enum fault_kind kind, const struct actor *actors,
                 size_t count);

#endif
