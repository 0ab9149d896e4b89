/*
 * pthread_cond_*, argument for argument. Attributes are pthread's own.
 *
 * A zeroed condition variable is ready, and measures deadlines on CLOCK_REALTIME. The waits are
 * cancellation points: a cancelled thread holds the mutex again before its clean-up handlers run.
 * A waiter that times out or is cancelled never swallows a signal. All calls but init and destroy
 * may overlap; destroy may overlap with waits that have been woken.
 */
#ifndef CONCLOCK_COND_H
#define CONCLOCK_COND_H

#include <conclock/mutex.h>

typedef struct conclock_cond {
    uint32_t opaque[12] CONCLOCK_ALIGNED;
} conclock_cond_t;

/* clang-format off */
#define CONCLOCK_COND_INITIALIZER {{0}}
/* clang-format on */

/* Attributes may be null. Returns 0, or ENOTSUP for a process-shared attribute. */
CONCLOCK_API int conclock_cond_init(conclock_cond_t *cond, const pthread_condattr_t *attributes);

/* Waits until no waiter will touch the object again, and returns 0. It may then be freed. */
CONCLOCK_API int conclock_cond_destroy(conclock_cond_t *cond);

/*
 * Releases the mutex, waits for a signal, and takes the mutex again. Drops one level of a recursive
 * mutex. Returns 0, or EPERM if the caller does not hold this recursive or error-checking mutex.
 */
CONCLOCK_API int conclock_cond_wait(conclock_cond_t *cond, conclock_mutex_t *mutex)
    CONCLOCK_REQUIRES(mutex);

/* conclock_cond_clockwait() on the clock that the attributes chose. */
CONCLOCK_API int conclock_cond_timedwait(conclock_cond_t *cond, conclock_mutex_t *mutex,
                                         const struct timespec *deadline) CONCLOCK_REQUIRES(mutex);

/*
 * Like conclock_cond_wait(), but returns ETIMEDOUT at the deadline, with the mutex held. Returns
 * EINVAL at once for a bad clock or deadline.
 */
CONCLOCK_API int conclock_cond_clockwait(conclock_cond_t *cond, conclock_mutex_t *mutex,
                                         clockid_t clock, const struct timespec *deadline)
    CONCLOCK_REQUIRES(mutex);

/* Wakes the thread that has waited longest, if there is one. Returns 0. */
CONCLOCK_API int conclock_cond_signal(conclock_cond_t *cond);

/* Wakes every thread that is waiting. Returns 0. */
CONCLOCK_API int conclock_cond_broadcast(conclock_cond_t *cond);

#endif
