/*
 * The MCS lock (Mellor-Crummey and Scott, 1991): waiters link nodes into a line and each spins on
 * its own, so a hand-off disturbs one CPU however many are waiting.
 *
 * In the paper the holder keeps its node, and must bring it to unlock. Here, as in Linux, holding
 * is a separate flag that only the first in line watches. A node is then needed only while its
 * thread waits, and lives on that thread's stack.
 *
 *   flag   set by the first in line, or by an arrival that found no line; cleared by unlock
 *   last   swapped by each thread that joins; emptied by one that leaves with nobody behind it
 */
#ifndef CONCLOCK_LOCK_MCS_H
#define CONCLOCK_LOCK_MCS_H

#include "lock/line.h"
#include "lock/tas.h"

struct mcs {
    struct flag flag;
    struct line_owner owner;
    _Atomic(struct mcs_node *) last;
};

void mcs_wait(struct mcs *lock) INTERNAL(mcs_wait);

/* A node cannot leave the middle of the line, so a waiter with a deadline does not join it. */
int mcs_lock_until(struct mcs *lock, const struct deadline *deadline) INTERNAL(mcs_lock_until);

static inline bool mcs_has_line(const struct mcs *lock)
{
    return UNLIKELY(atom_load(&lock->last, RELAXED) != NULL) && line_is_ours(&lock->owner);
}

static inline bool mcs_try_lock(struct mcs *lock)
{
    return !mcs_has_line(lock) && tas_take(&lock->flag);
}

static inline void mcs_lock(struct mcs *lock)
{
    if (UNLIKELY(!mcs_try_lock(lock)))
        mcs_wait(lock);
}

static inline void mcs_unlock(struct mcs *lock)
{
    flag_clear(&lock->flag);
}

static inline bool mcs_is_held(const struct mcs *lock)
{
    return flag_is_set(&lock->flag) || mcs_has_line(lock);
}

#endif
