/*
 * Test-and-set, but a thread that fails gives up its CPU, which the holder may be waiting for. That
 * saves the rest of a time slice. Every waiter still gets a turn on the CPU only to fail again.
 */
#ifndef CONCLOCK_LOCK_YIELD_H
#define CONCLOCK_LOCK_YIELD_H

#include "lock/tas.h"

struct yield {
    struct flag flag;
};

int yield_wait(struct yield *lock, const struct deadline *deadline) INTERNAL(yield_wait);

static inline bool yield_try_lock(struct yield *lock)
{
    return tas_take(&lock->flag);
}

static inline int yield_lock_until(struct yield *lock, const struct deadline *deadline)
{
    return LIKELY(yield_try_lock(lock)) ? 0 : yield_wait(lock, deadline);
}

static inline void yield_lock(struct yield *lock)
{
    yield_lock_until(lock, NULL);
}

static inline void yield_unlock(struct yield *lock)
{
    flag_clear(&lock->flag);
}

static inline bool yield_is_held(const struct yield *lock)
{
    return flag_is_set(&lock->flag);
}

#endif
