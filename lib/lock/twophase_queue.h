/* What the waiting and the waking halves of the two-phase lock share. */
#ifndef CONCLOCK_LOCK_TWOPHASE_QUEUE_H
#define CONCLOCK_LOCK_TWOPHASE_QUEUE_H

#include "lock/twophase.h"

/* In queue.flags. */
#define WAKE 1U
#define ONE_DEFERRED 2U

/*
 * How long an offer stands. Less takes it from a waiter that is still waking up; more idles the
 * lock behind one that cannot run.
 */
#define OFFER_LIFE (200 * MICROSECOND)

/* Offers tell the time in units of 2^this nanoseconds. */
#define OFFER_TICK 10

struct contender {
    struct waiter waiter;
    struct twophase *lock;
    /* When its patience runs out; zero until it is first in line. Under the guard once queued. */
    uint64_t due;
    /* When it was last made heir. Under the guard. */
    uint64_t woken;
    _Atomic bool may_take_offers;
};

static inline uint32_t offer_made_at(uint64_t now)
{
    return (uint32_t)(now >> OFFER_TICK) << 2 | 2U;
}

static inline bool offer_has_lapsed(uint32_t offer)
{
    return (offer_made_at(clock_now()) - offer) >> 2 >= OFFER_LIFE >> OFFER_TICK;
}

/* Drops the guard, having chosen an heir if `choose_heir`, and as often as it is told to. */
void twophase_unguard(struct twophase *lock, const struct shield *shield, bool choose_heir)
    INTERNAL(twophase_unguard);

#endif
