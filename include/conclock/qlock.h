/*
 * The queue lock: waiters sleep, and unlock hands the lock to the one that has waited longest.
 *
 * The lock is ready when zeroed, needs no destruction, is private to one process and is not
 * recursive. Any thread may unlock it, and the next holder may free it at once. All calls may
 * overlap.
 */
#ifndef CONCLOCK_QLOCK_H
#define CONCLOCK_QLOCK_H

#include <conclock/api.h>

typedef struct CONCLOCK_CAPABILITY conclock_qlock {
    uint32_t opaque[6] CONCLOCK_ALIGNED;
} conclock_qlock_t;

/* Waits for the lock and takes it. */
CONCLOCK_API void conclock_qlock_lock(conclock_qlock_t *lock) CONCLOCK_ACQUIRES(lock);

/* Takes the lock if nobody holds it or is in line for it, and says whether it did. */
CONCLOCK_API bool conclock_qlock_try_lock(conclock_qlock_t *lock) CONCLOCK_ACQUIRES_IF(true, lock);

/*
 * Waits for the lock until the deadline. Returns 0, ETIMEDOUT, or EINVAL for a bad clock or
 * deadline. A free lock is taken even if the deadline has passed.
 */
CONCLOCK_API int conclock_qlock_lock_until(conclock_qlock_t *lock, clockid_t clock,
                                           const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, lock);

/* Releases the lock. */
CONCLOCK_API void conclock_qlock_unlock(conclock_qlock_t *lock) CONCLOCK_RELEASES(lock);

#endif
