/*
 * The two-phase lock: spins briefly where that has been paying, then sleeps.
 *
 * A running thread may overtake sleeping ones, but the first of those is offered the lock after
 * half a millisecond at most. The lock is ready when zeroed, needs no destruction, is private to
 * one process and is not recursive. Any thread may unlock it, and the next holder may free it at
 * once. All calls may overlap.
 */
#ifndef CONCLOCK_TWOPHASE_H
#define CONCLOCK_TWOPHASE_H

#include <conclock/api.h>

typedef struct CONCLOCK_CAPABILITY conclock_twophase {
    uint32_t opaque[10] CONCLOCK_ALIGNED;
} conclock_twophase_t;

/* Waits for the lock and takes it. */
CONCLOCK_API void conclock_twophase_lock(conclock_twophase_t *lock) CONCLOCK_ACQUIRES(lock);

/* Takes the lock if nobody holds it, and says whether it did. */
CONCLOCK_API bool conclock_twophase_try_lock(conclock_twophase_t *lock)
    CONCLOCK_ACQUIRES_IF(true, lock);

/*
 * Waits for the lock until the deadline. Returns 0, ETIMEDOUT, or EINVAL for a bad clock or
 * deadline. A free lock is taken even if the deadline has passed.
 */
CONCLOCK_API int conclock_twophase_lock_until(conclock_twophase_t *lock, clockid_t clock,
                                              const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, lock);

/* Releases the lock. */
CONCLOCK_API void conclock_twophase_unlock(conclock_twophase_t *lock) CONCLOCK_RELEASES(lock);

#endif
