/*
 * sem_*, argument for argument, except that each call returns 0 or the error and leaves errno
 * alone.
 *
 * A zeroed semaphore is ready, with a value of 0. The waits are cancellation points, and one that
 * times out or is cancelled takes no token. A signal does not end a wait. All calls but init and
 * destroy may overlap, and the thread that takes a token may free the semaphore while the post that
 * gave it is still returning.
 */
#ifndef CONCLOCK_SEM_H
#define CONCLOCK_SEM_H

#include <conclock/api.h>

typedef struct conclock_sem {
    uint32_t opaque[8] CONCLOCK_ALIGNED;
} conclock_sem_t;

#define CONCLOCK_SEM_VALUE_MAX 2147483647

/*
 * Returns 0, EINVAL for a value above CONCLOCK_SEM_VALUE_MAX, or ENOTSUP if `process_shared` is not
 * zero. After an error the object is unchanged.
 */
CONCLOCK_API int conclock_sem_init(conclock_sem_t *sem, int process_shared, unsigned int value);

/* Returns 0, or EBUSY if a thread is blocked on the semaphore. Calling this is optional. */
CONCLOCK_API int conclock_sem_destroy(conclock_sem_t *sem);

/* Waits for a token, takes it, and returns 0. */
CONCLOCK_API int conclock_sem_wait(conclock_sem_t *sem);

/* Takes a token and returns 0, or returns EAGAIN if there is none. */
CONCLOCK_API int conclock_sem_trywait(conclock_sem_t *sem);

/* conclock_sem_clockwait() on CLOCK_REALTIME. */
CONCLOCK_API int conclock_sem_timedwait(conclock_sem_t *sem, const struct timespec *deadline);

/*
 * Like conclock_sem_wait(), but returns ETIMEDOUT at the deadline, and EINVAL at once for a bad
 * clock or deadline. A token that is there is taken even if the deadline has passed.
 */
CONCLOCK_API int conclock_sem_clockwait(conclock_sem_t *sem, clockid_t clock,
                                        const struct timespec *deadline);

/* Adds a token. Returns 0, or EOVERFLOW at the greatest value. Async-signal-safe. */
CONCLOCK_API int conclock_sem_post(conclock_sem_t *sem);

/* Stores the number of tokens, which is never negative, and returns 0. */
CONCLOCK_API int conclock_sem_getvalue(const conclock_sem_t *sem, int *value);

#endif
