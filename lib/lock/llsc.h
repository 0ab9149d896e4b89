/*
 * Load-linked / store-conditional: read the flag, then write it only if nothing has written it
 * since. The store may also fail for no reason, such as an interrupt, so only a load that finds the
 * flag set counts as failure.
 *
 * Each loop is one assembly statement: a spill that the compiler put between the two instructions
 * could make the store fail for ever.
 */
#ifndef CONCLOCK_LOCK_LLSC_H
#define CONCLOCK_LOCK_LLSC_H

#include "lock/flag.h"

struct llsc {
    struct flag flag;
};

static inline bool llsc_take(struct flag *flag)
{
    uint32_t seen = 0;

#if defined(__aarch64__)
    uint32_t failed = 0;

    __asm__ volatile("1: ldaxr %w[seen], %[flag]\n"
                     "   cbnz  %w[seen], 2f\n"
                     "   stxr  %w[failed], %w[one], %[flag]\n"
                     "   cbnz  %w[failed], 1b\n"
                     "2:"
                     : [seen] "=&r"(seen), [failed] "=&r"(failed), [flag] "+Q"(flag->set)
                     : [one] "r"(1)
                     : "memory");
#elif defined(__riscv_atomic)
    uint32_t failed = 0;

    __asm__ volatile("1: lr.w.aq %[seen], %[flag]\n"
                     "   bnez    %[seen], 2f\n"
                     "   sc.w    %[failed], %[one], %[flag]\n"
                     "   bnez    %[failed], 1b\n"
                     "2:"
                     : [seen] "=&r"(seen), [failed] "=&r"(failed), [flag] "+A"(flag->set)
                     : [one] "r"(1)
                     : "memory");
#else
    /* C's name for the pair: a compare-and-swap that may fail for no reason. */
    while (seen == 0)
        if (LIKELY(atom_cas_weak(&flag->set, &seen, 1, ACQUIRE, RELAXED)))
            return true;
#endif
    return seen == 0;
}

static inline bool llsc_try_lock(struct llsc *lock)
{
    return llsc_take(&lock->flag);
}

static inline int llsc_lock_until(struct llsc *lock, const struct deadline *deadline)
{
    return LIKELY(llsc_try_lock(lock)) ? 0 : flag_spin(&lock->flag, llsc_take, deadline);
}

static inline void llsc_lock(struct llsc *lock)
{
    llsc_lock_until(lock, NULL);
}

static inline void llsc_unlock(struct llsc *lock)
{
    flag_clear(&lock->flag);
}

static inline bool llsc_is_held(const struct llsc *lock)
{
    return flag_is_set(&lock->flag);
}

#endif
