/*
 * The flag behind the tas, cas, llsc and yield locks, which differ only in how they set it and in
 * what they do while it is set.
 *
 *   0   free   stored by any thread, with release
 *   1   held   stored by one atomic step that also saw the 0, with acquire
 *
 * Waiters leave no mark, so a deadline, a cancellation or a fork has nothing to undo.
 */
#ifndef CONCLOCK_LOCK_FLAG_H
#define CONCLOCK_LOCK_FLAG_H

#include "base/atomic.h"
#include "sys/clock.h"

struct flag {
    _Atomic uint32_t set;
};

static inline bool flag_is_set(const struct flag *flag)
{
    return atom_load(&flag->set, RELAXED) != 0;
}

static inline void flag_clear(struct flag *flag)
{
    atom_store(&flag->set, 0, RELEASE);
}

/* Spins until `take` succeeds (0), or until the deadline (ETIMEDOUT). */
int flag_spin(struct flag *flag, bool (*take)(struct flag *), const struct deadline *deadline)
    INTERNAL(flag_spin);

#endif
