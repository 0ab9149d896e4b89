/*
 * The two-phase lock: spin while that pays, then sleep in the wait queue.
 *
 *   word       set by                 means
 *   FREE       the holder
 *   HELD       whoever takes it
 *   MARKED     a waiter               held; only in the build with an ordered release, below
 *   an offer   the holder             free, but left for a waiter that is overdue. It is an even
 *                                     number that tells when it was made, and so when it lapses
 *
 *   queue.flags
 *   WAKE       raised by a waiter, lowered under the guard: the next unlock must look at the queue
 *   the rest   counts the deferred wake-ups that are in the queue
 *
 * A waiter stays in the queue until it has the lock or gives up. One that has been woken, the heir,
 * competes with running threads, and raises WAKE again when it sleeps or wins; until then unlock
 * wakes nobody. So whenever the queue has a sleeper, WAKE is up or there is an heir.
 *
 * Unlock reads WAKE and then releases with a plain store, which halves the cost of an uncontended
 * lock and makes the release the last access. The price is that WAKE can go up between the two. The
 * waiter that raised it therefore watches the word until such a store must have landed, unless the
 * unlocker was interrupted right there; and for that case it sleeps with a timer. WAKE stays up, so
 * any later unlock wakes it first. The same timer rescues the queue from an heir that a signal
 * handler has stopped, which no thread is in a position to notice.
 *
 * With CONCLOCK_ORDERED_RELEASE the release is a compare-and-swap that fails if a waiter has marked
 * the word, and there is no timer. The tests use that build to show that nothing else relies on it.
 */
#ifndef CONCLOCK_LOCK_TWOPHASE_H
#define CONCLOCK_LOCK_TWOPHASE_H

#include "sys/thread.h"
#include "wait/backoff.h"
#include "wait/turns.h"
#include "wait/waitq.h"

#define TWOPHASE_FREE 0U
#define TWOPHASE_HELD 1U
#define TWOPHASE_MARKED 3U

struct twophase {
    _Atomic uint32_t word;
    /* Not used here: glibc's layout puts a mutex's owner and kind in the middle of its lock. */
    uint32_t mutex_fields[4];
    struct spin_history history;
    struct turns turns;
    /* A hint that a newcomer is spinning, so that the others need not. */
    _Atomic bool has_spinner;
    struct waitq queue;
};

/* Waiters of another queue, to be woken when the lock is next released. */
struct deferred_wake {
    struct waiter waiter;
    struct wake_list list;
};

/* After twophase_try_fast() has failed. Returns 0 or ETIMEDOUT. */
int twophase_lock_slow(struct twophase *lock, const struct deadline *deadline)
    INTERNAL(twophase_lock_slow);

void twophase_unlock_slow(struct twophase *lock) INTERNAL(twophase_unlock_slow);

/*
 * Leaves a wake-up to the next unlock, provided that *owner is the caller; says whether it did. A
 * thread that unlocks on the owner's behalf must change *owner and use twophase_unlock_slow().
 */
bool twophase_defer_wake(struct twophase *lock, const _Atomic uint32_t *owner,
                         struct deferred_wake *wake) INTERNAL(twophase_defer_wake);

/* Takes the lock if it is FREE. */
static ALWAYS_INLINE bool twophase_try_fast(struct twophase *lock)
{
    uint32_t word = TWOPHASE_FREE;

    if (thread_is_alone()) {
        if (UNLIKELY(atom_load(&lock->word, ACQUIRE) != TWOPHASE_FREE))
            return false;
        atom_store(&lock->word, TWOPHASE_HELD, RELAXED);
        return true;
    }
    if (UNLIKELY(!atom_cas(&lock->word, &word, TWOPHASE_HELD, ACQUIRE, RELAXED)))
        return false;
    turns_progress++;
    return true;
}

static inline bool twophase_is_held(const struct twophase *lock)
{
    return (atom_load(&lock->word, RELAXED) & TWOPHASE_HELD) != 0;
}

/* Ignores offers: a program that spins on this must get a lock that nobody holds. */
static inline bool twophase_try_lock(struct twophase *lock)
{
    uint32_t word = atom_load(&lock->word, RELAXED);

    while ((word & TWOPHASE_HELD) == 0)
        if (atom_cas(&lock->word, &word, TWOPHASE_HELD, ACQUIRE, RELAXED))
            return true;
    return false;
}

static inline int twophase_lock_until(struct twophase *lock, const struct deadline *deadline)
{
    return LIKELY(twophase_try_fast(lock)) ? 0 : twophase_lock_slow(lock, deadline);
}

static inline void twophase_lock(struct twophase *lock)
{
    twophase_lock_until(lock, NULL);
}

/* Sets the word to FREE or to an offer. False means: look at the queue again first. */
static inline bool twophase_release(struct twophase *lock, uint32_t next)
{
#ifdef CONCLOCK_ORDERED_RELEASE
    uint32_t word = TWOPHASE_HELD;

    if (atom_cas(&lock->word, &word, next, SEQ_CST, SEQ_CST) || word != TWOPHASE_MARKED)
        return true;
    atom_exchange(&lock->word, TWOPHASE_HELD, SEQ_CST);
    return false;
#else
    atom_store(&lock->word, next, RELEASE);
    return true;
#endif
}

static ALWAYS_INLINE void twophase_unlock(struct twophase *lock)
{
    if (UNLIKELY(atom_load(&lock->queue.flags, RELAXED) != 0) ||
        !twophase_release(lock, TWOPHASE_FREE))
        twophase_unlock_slow(lock);
}

#endif
