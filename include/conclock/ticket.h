/*
 * The ticket lock: waiters take a number, and spin until it is served. First come, first served.
 *
 * The lock is ready when zeroed, needs no destruction, is private to one process and is not
 * recursive. Any thread may unlock it, and the next holder may free it at once. All calls may
 * overlap.
 */
#ifndef CONCLOCK_TICKET_H
#define CONCLOCK_TICKET_H

#include <conclock/api.h>

typedef struct CONCLOCK_CAPABILITY conclock_ticket {
    uint32_t opaque[4] CONCLOCK_ALIGNED;
} conclock_ticket_t;

/* Waits for the lock and takes it. */
CONCLOCK_API void conclock_ticket_lock(conclock_ticket_t *lock) CONCLOCK_ACQUIRES(lock);

/* Takes the lock if nobody holds it or is in line for it, and says whether it did. */
CONCLOCK_API bool conclock_ticket_try_lock(conclock_ticket_t *lock)
    CONCLOCK_ACQUIRES_IF(true, lock);

/*
 * Waits for the lock until the deadline. Returns 0, ETIMEDOUT, or EINVAL for a bad clock or
 * deadline. A free lock is taken even if the deadline has passed. The caller takes no place in the
 * line, so others may overtake it.
 */
CONCLOCK_API int conclock_ticket_lock_until(conclock_ticket_t *lock, clockid_t clock,
                                            const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, lock);

/* Releases the lock. */
CONCLOCK_API void conclock_ticket_unlock(conclock_ticket_t *lock) CONCLOCK_RELEASES(lock);

#endif
