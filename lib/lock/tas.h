/*
 * Test-and-set: write 1 and get back what was there, in one instruction. Of all the threads that do
 * so, only one gets back the 0.
 */
#ifndef CONCLOCK_LOCK_TAS_H
#define CONCLOCK_LOCK_TAS_H

#include "lock/flag.h"

struct tas {
    struct flag flag;
};

static inline bool tas_take(struct flag *flag)
{
    return atom_exchange(&flag->set, 1, ACQUIRE) == 0;
}

static inline bool tas_try_lock(struct tas *lock)
{
    return tas_take(&lock->flag);
}

static inline int tas_lock_until(struct tas *lock, const struct deadline *deadline)
{
    return LIKELY(tas_try_lock(lock)) ? 0 : flag_spin(&lock->flag, tas_take, deadline);
}

static inline void tas_lock(struct tas *lock)
{
    tas_lock_until(lock, NULL);
}

static inline void tas_unlock(struct tas *lock)
{
    flag_clear(&lock->flag);
}

static inline bool tas_is_held(const struct tas *lock)
{
    return flag_is_set(&lock->flag);
}

#endif
