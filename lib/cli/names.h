/*
 * Gives names to what a snapshot has recorded, from the files on this machine. Any id or place may
 * be passed: what cannot be named is left unnamed.
 */
#ifndef CONCLOCK_CLI_NAMES_H
#define CONCLOCK_CLI_NAMES_H

#include "cli/frame.h"
#include "cli/snapshot.h"

struct names;

/* Only once the program has been started. The snapshot must outlive the result. */
struct names *names_create(const struct snapshot *snapshot);

/* Also frees every stack and frame that it has given out. */
void names_destroy(struct names *names);

/* The stack record `id`, from the program's innermost frame to its outermost. Never null. */
const struct stack *names_stack(struct names *names, uint64_t id);

/*
 * The same, for a stack that may have lost its innermost frame to a tail call. `earlier` is the
 * stack of an earlier call, made with `depth` more bytes on the stack: if its first frame is
 * exactly that large, it is the one that is missing, and is put back.
 */
const struct stack *names_stack_after(struct names *names, uint64_t id, uint64_t earlier,
                                      uint64_t depth);

/*
 * Returns a new string such as "table_lock", "server+0x40" or, from a stripped file,
 * "pigz+0x1f2a0". Returns null for what is not a global.
 */
char *names_global(struct names *names, struct place place);

#endif
