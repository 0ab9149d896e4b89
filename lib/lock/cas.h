/*
 * Compare-and-swap: write 1 only if the flag is still 0, in one instruction. As a lock it behaves
 * like test-and-set; its extra power is for structures that need no lock.
 */
#ifndef CONCLOCK_LOCK_CAS_H
#define CONCLOCK_LOCK_CAS_H

#include "lock/flag.h"

struct cas {
    struct flag flag;
};

static inline bool cas_take(struct flag *flag)
{
    uint32_t expected = 0;

    return atom_cas(&flag->set, &expected, 1, ACQUIRE, RELAXED);
}

static inline bool cas_try_lock(struct cas *lock)
{
    return cas_take(&lock->flag);
}

static inline int cas_lock_until(struct cas *lock, const struct deadline *deadline)
{
    return LIKELY(cas_try_lock(lock)) ? 0 : flag_spin(&lock->flag, cas_take, deadline);
}

static inline void cas_lock(struct cas *lock)
{
    cas_lock_until(lock, NULL);
}

static inline void cas_unlock(struct cas *lock)
{
    flag_clear(&lock->flag);
}

static inline bool cas_is_held(const struct cas *lock)
{
    return flag_is_set(&lock->flag);
}

#endif
