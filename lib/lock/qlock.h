/*
 * The queue lock: a guard, a flag and a queue. Waiters sleep, and unlock passes the lock to the
 * first of them without ever clearing the flag, so nobody can overtake.
 *
 *   queue.flags     means                    left by
 *   0               free                     lock
 *   HELD            held, nobody waiting     unlock; or a waiter, with the guard
 *   HELD | QUEUED   held, perhaps waiters    unlock, with the guard, once it finds none
 */
#ifndef CONCLOCK_LOCK_QLOCK_H
#define CONCLOCK_LOCK_QLOCK_H

#include "wait/waitq.h"

/* The child of a fork forgets the waiters, but a lock that was held still is. */
#define QLOCK_HELD WAITQ_KEPT_FLAG
#define QLOCK_QUEUED 1U

struct qlock {
    struct waitq queue;
};

int qlock_wait(struct qlock *lock, const struct deadline *deadline) INTERNAL(qlock_wait);

/* Passes the lock to the first waiter. If there is none it clears QUEUED, and returns false. */
bool qlock_hand_off(struct qlock *lock) INTERNAL(qlock_hand_off);

static inline bool qlock_try_lock(struct qlock *lock)
{
    uint32_t flags = 0;

    return atom_cas(&lock->queue.flags, &flags, QLOCK_HELD, ACQUIRE, RELAXED);
}

static inline int qlock_lock_until(struct qlock *lock, const struct deadline *deadline)
{
    return LIKELY(qlock_try_lock(lock)) ? 0 : qlock_wait(lock, deadline);
}

static inline void qlock_lock(struct qlock *lock)
{
    qlock_lock_until(lock, NULL);
}

static inline void qlock_unlock(struct qlock *lock)
{
    /* The flag is never cleared under the guard: dropping that would come after the release. */
    for (;;) {
        uint32_t flags = QLOCK_HELD;

        if (LIKELY(atom_cas(&lock->queue.flags, &flags, 0, RELEASE, RELAXED)) || flags == 0 ||
            qlock_hand_off(lock))
            return;
    }
}

static inline bool qlock_is_held(const struct qlock *lock)
{
    return atom_load(&lock->queue.flags, RELAXED) != 0;
}

#endif
