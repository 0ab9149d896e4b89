/*
 * pthread_mutex_*, argument for argument, on the two-phase lock. Attributes are pthread's own.
 *
 * A zeroed mutex is a normal one. An idle mutex may be moved with memcpy, and the next holder may
 * free one at once. All calls but init and destroy may overlap.
 */
#ifndef CONCLOCK_MUTEX_H
#define CONCLOCK_MUTEX_H

#include <conclock/api.h>
#include <pthread.h>

typedef struct CONCLOCK_CAPABILITY conclock_mutex {
    uint32_t opaque[10] CONCLOCK_ALIGNED;
} conclock_mutex_t;

/* clang-format off */
#define CONCLOCK_MUTEX_INITIALIZER {{0}}
#define CONCLOCK_RECURSIVE_MUTEX_INITIALIZER {{0, 0, 0, 0, 1}}
#define CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER {{0, 0, 0, 0, 2}}
/* clang-format on */

/* What glibc's initialisers become in a rename. */
#define CONCLOCK_RECURSIVE_MUTEX_INITIALIZER_NP CONCLOCK_RECURSIVE_MUTEX_INITIALIZER
#define CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER_NP CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER
#define CONCLOCK_ADAPTIVE_MUTEX_INITIALIZER_NP CONCLOCK_MUTEX_INITIALIZER

/*
 * Makes an unlocked mutex; attributes may be null. Returns 0, or ENOTSUP for a robust,
 * process-shared or priority-protocol attribute, in which case the object is unchanged.
 */
CONCLOCK_API int conclock_mutex_init(conclock_mutex_t *mutex,
                                     const pthread_mutexattr_t *attributes);

/*
 * Returns 0, or EBUSY if the mutex is locked or in use by a condition wait. A destroyed mutex
 * answers EINVAL until it is initialised again. Calling this is optional.
 */
CONCLOCK_API int conclock_mutex_destroy(conclock_mutex_t *mutex);

/*
 * Waits for the mutex. Returns 0, EDEADLK if the caller holds this error-checking mutex, or EAGAIN
 * if a recursive one is at its greatest depth.
 */
CONCLOCK_API int conclock_mutex_lock(conclock_mutex_t *mutex) CONCLOCK_ACQUIRES(mutex);

/* Returns 0, EBUSY if the caller would have to wait, or EAGAIN. */
CONCLOCK_API int conclock_mutex_trylock(conclock_mutex_t *mutex) CONCLOCK_ACQUIRES_IF(0, mutex);

/* conclock_mutex_clocklock() on CLOCK_REALTIME. */
CONCLOCK_API int conclock_mutex_timedlock(conclock_mutex_t *mutex, const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, mutex);

/*
 * Like conclock_mutex_lock(), but returns ETIMEDOUT at the deadline. Returns EINVAL for a bad
 * clock, and for a bad deadline if the caller would have to wait.
 */
CONCLOCK_API int conclock_mutex_clocklock(conclock_mutex_t *mutex, clockid_t clock,
                                          const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, mutex);

/*
 * Returns 0, or EPERM if the caller does not hold this recursive or error-checking mutex. Any
 * thread may unlock a normal one.
 */
CONCLOCK_API int conclock_mutex_unlock(conclock_mutex_t *mutex) CONCLOCK_RELEASES(mutex);

#endif
