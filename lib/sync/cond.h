/* The condition variable: the wait queue without a lock word. */
#ifndef CONCLOCK_SYNC_COND_H
#define CONCLOCK_SYNC_COND_H

#include "lock/mutex.h"

struct cond {
    struct waitq queue;
    struct spin_history history;
    bool monotonic;
};

/* Returns 0, or ENOTSUP without touching the object. Otherwise zeroes `size` bytes of it. */
int cond_init(struct cond *cond, size_t size, const pthread_condattr_t *attributes)
    INTERNAL(cond_init);

/* Waits until no waiter will touch the object again. */
void cond_destroy(struct cond *cond) INTERNAL(cond_destroy);

/* Returns 0, ETIMEDOUT, or the error of either call on the mutex. */
int cond_wait(struct cond *cond, const struct mutex_calls *calls, void *mutex,
              const struct deadline *deadline) INTERNAL(cond_wait);

void cond_wake(struct cond *cond, bool all) INTERNAL(cond_wake);

static inline clockid_t cond_clock(const struct cond *cond)
{
    return cond->monotonic ? CLOCK_MONOTONIC : CLOCK_REALTIME;
}

/* A waiter joins before it releases the mutex, so whoever has held the mutex since sees it. */
static inline void cond_signal(struct cond *cond)
{
    if (!waitq_is_empty(&cond->queue))
        cond_wake(cond, false);
}

static inline void cond_broadcast(struct cond *cond)
{
    if (!waitq_is_empty(&cond->queue))
        cond_wake(cond, true);
}

#endif
