/*
 * Putting a thread to sleep and waking it.
 *
 * Each thread has at most one permit. Whatever a thread wrote before conclock_unpark() is visible
 * to the thread that takes, or discards, that permit. Waiting inside a lock never takes or leaves
 * one. All five calls may overlap freely and are async-signal-safe; none is a cancellation point.
 */
#ifndef CONCLOCK_PARK_H
#define CONCLOCK_PARK_H

#include <conclock/api.h>

/*
 * Names a thread to conclock_unpark(). It stays valid as long as the thread's pthread_t does: until
 * the thread is joined or, if it is detached, until it ends. In the child of a fork, only the
 * handle of the thread that forked is valid.
 */
typedef struct conclock_thread *conclock_thread_t;

/* The calling thread's handle. */
CONCLOCK_API conclock_thread_t conclock_self(void);

/*
 * Says "I am about to park", and discards any earlier permit. The next park returns only for an
 * unpark that came after this call, even one that came before the park.
 */
CONCLOCK_API void conclock_setpark(void);

/* Sleeps until there is a permit, and takes it. Never returns without one, even for a signal. */
CONCLOCK_API void conclock_park(void);

/*
 * Like conclock_park(), but gives up at the deadline. Returns 0 with the permit taken, ETIMEDOUT,
 * or EINVAL for a bad clock or deadline, in which case a permit stays where it is.
 */
CONCLOCK_API int conclock_park_until(clockid_t clock, const struct timespec *deadline);

/* Leaves a permit for the thread and wakes it if it sleeps. A null handle is ignored. */
CONCLOCK_API void conclock_unpark(conclock_thread_t thread);

#endif
