/*
 * A wait on a condition variable that is glibc's. glibc unlocks the mutex through an internal call,
 * which must never meet one of ours. So it is given a glibc mutex, the bridge, which the waiter
 * takes before it releases ours. A waker crosses the same bridge first, and so cannot signal in the
 * gap between that release and the start of the wait.
 */
#ifndef CONCLOCK_PRELOAD_BRIDGE_H
#define CONCLOCK_PRELOAD_BRIDGE_H

#include "preload/shim.h"

/* One of glibc's waits, with all that it needs but the two objects. */
struct glibc_wait {
    int (*call)(const struct glibc_wait *wait, pthread_cond_t *cond, pthread_mutex_t *mutex);
    clockid_t clock;
    const struct timespec *when;
};

/* Works with either kind of mutex. */
int bridge_wait(const struct glibc_wait *wait, pthread_cond_t *cond, pthread_mutex_t *mutex)
    INTERNAL(bridge_wait);

/* Call before signalling a condition variable that is glibc's. */
void bridge_cross(const pthread_cond_t *cond) INTERNAL(bridge_cross);

#endif
