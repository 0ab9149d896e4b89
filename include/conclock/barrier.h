/*
 * pthread_barrier_*, argument for argument. Attributes are pthread's own.
 *
 * A barrier must be initialised, and serves any number of rounds. Waits may overlap with each other
 * and are not cancellation points. As soon as one wait of the last round has returned, the barrier
 * may be destroyed or freed.
 */
#ifndef CONCLOCK_BARRIER_H
#define CONCLOCK_BARRIER_H

#include <conclock/api.h>
#include <pthread.h>

typedef struct conclock_barrier {
    uint32_t opaque[8] CONCLOCK_ALIGNED;
} conclock_barrier_t;

#define CONCLOCK_BARRIER_SERIAL_THREAD (-1)

/* In strict ISO C mode glibc hides pthread_barrierattr_t, and the only attribute is null. */
#if defined(PTHREAD_BARRIER_SERIAL_THREAD)
typedef pthread_barrierattr_t conclock_barrierattr_t;
#else
typedef struct conclock_barrierattr conclock_barrierattr_t;
#endif

/*
 * Makes a barrier for `count` threads; attributes may be null. Returns 0, EINVAL for a count of 0
 * or above INT_MAX, or ENOTSUP for a process-shared attribute. After an error it is unchanged.
 */
CONCLOCK_API int conclock_barrier_init(conclock_barrier_t *barrier,
                                       const conclock_barrierattr_t *attributes,
                                       unsigned int count);

/* Returns 0, or EBUSY if a round is incomplete. Calling this is optional. */
CONCLOCK_API int conclock_barrier_destroy(conclock_barrier_t *barrier);

/*
 * Waits until `count` threads have arrived. Returns CONCLOCK_BARRIER_SERIAL_THREAD to one of them
 * and 0 to the others, or EINVAL for a barrier that is zeroed or destroyed.
 */
CONCLOCK_API int conclock_barrier_wait(conclock_barrier_t *barrier);

#endif
