/*
 * The ticket lock: take a number, and wait until it is served.
 *
 *   next      the number that the next arrival gets; advanced by each arrival, and put back
 *             by the last in line if it is cancelled
 *   serving   the number that may hold the lock; advanced by unlock
 *
 * The lock is free when they are equal. They are only ever compared for equality, so they may wrap:
 * two threads would share a number only with 2^32 in line, and Linux has at most 2^22.
 */
#ifndef CONCLOCK_LOCK_TICKET_H
#define CONCLOCK_LOCK_TICKET_H

#include "lock/line.h"
#include "sys/clock.h"

struct ticket {
    _Atomic uint32_t next;
    _Atomic uint32_t serving;
    struct line_owner owner;
};

__attribute__((cold)) void ticket_forget_waiters(struct ticket *lock)
    INTERNAL(ticket_forget_waiters);
void ticket_wait(struct ticket *lock, uint32_t number) INTERNAL(ticket_wait);

/* Only the last number can be given back, so a waiter with a deadline waits for a free lock. */
int ticket_lock_until(struct ticket *lock, const struct deadline *deadline)
    INTERNAL(ticket_lock_until);

static inline void ticket_adopt(struct ticket *lock)
{
    if (UNLIKELY(!line_is_ours(&lock->owner)))
        ticket_forget_waiters(lock);
}

static inline void ticket_await(struct ticket *lock, uint32_t number)
{
    if (UNLIKELY(atom_load(&lock->serving, ACQUIRE) != number))
        ticket_wait(lock, number);
}

static inline void ticket_lock(struct ticket *lock)
{
    ticket_adopt(lock);
    ticket_await(lock, atom_add(&lock->next, 1, RELAXED));
}

static inline bool ticket_try_lock(struct ticket *lock)
{
    ticket_adopt(lock);

    uint32_t number = atom_load(&lock->serving, RELAXED);

    if (!atom_cas(&lock->next, &number, number + 1, RELAXED, RELAXED))
        return false;
    /* It is our turn already, unless the numbers went right round between those two steps. */
    ticket_await(lock, number);
    return true;
}

static inline void ticket_unlock(struct ticket *lock)
{
    ticket_adopt(lock);

    const uint32_t number = atom_load(&lock->serving, RELAXED);

    /* To serve past the last arrival would shut everybody out. */
    if (LIKELY(atom_load(&lock->next, RELAXED) != number))
        atom_store(&lock->serving, number + 1, RELEASE);
}

static inline bool ticket_is_held(const struct ticket *lock)
{
    return atom_load(&lock->serving, RELAXED) != atom_load(&lock->next, RELAXED);
}

#endif
