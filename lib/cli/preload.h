/* The locks that a program can be given, and the LD_PRELOAD that gives them. */
#ifndef CONCLOCK_CLI_PRELOAD_H
#define CONCLOCK_CLI_PRELOAD_H

#define DEFAULT_LOCK "twophase"
#define GLIBC_LOCK "glibc"
#define LOCKS_HELP "Locks: twophase, tas, cas, llsc, ticket, mcs, yield, queue, glibc."

/* Returns a lasting copy of `name` if it names a lock, and otherwise refuses it as bad usage. */
const char *lock_named(const char *name);

/*
 * Sets LD_PRELOAD for the programs started from now on: what the command inherited, then the
 * library `recorder` (a name for library_find) unless it is null, then the shim for `lock`.
 * A `lock` takes the place of any inherited shim; a null one leaves it.
 */
void preload_set(const char *recorder, const char *lock);

#endif
