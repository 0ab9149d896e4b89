/* C11's entry points. Its objects are pthread's, but glibc reaches them by internal calls. */
#include "prof/next.h"

#include <errno.h>

static int c11_result(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ENOMEM:
        return thrd_nomem;
    case ETIMEDOUT:
        return thrd_timedout;
    default:
        return thrd_error;
    }
}

static int acquire(struct caller caller, mtx_t *mutex, enum patience patience,
                   const struct timespec *deadline)
{
    return c11_result(recorder_acquire(
        &(struct acquisition){caller, mutex, ACCESS_MUTEX, patience, CLOCK_REALTIME, deadline}));
}

static int wait_on(struct caller caller, cnd_t *condition, mtx_t *mutex, enum patience patience,
                   const struct timespec *deadline)
{
    return c11_result(recorder_wait(&(struct condition_wait){caller, (pthread_cond_t *)condition,
                                                             (pthread_mutex_t *)mutex, patience,
                                                             CLOCK_REALTIME, deadline}));
}

ENTRY_POINT int mtx_init(mtx_t *mutex, int type)
{
    recorder_init(mutex, LOCK_MUTEX, CALLER);
    return next()->mtx_init(mutex, type);
}

ENTRY_POINT void mtx_destroy(mtx_t *mutex)
{
    recorder_destroy(mutex, LOCK_MUTEX, CALLER);
    next()->mutex_destroy((pthread_mutex_t *)mutex);
}

ENTRY_POINT int mtx_lock(mtx_t *mutex)
{
    return acquire(CALLER, mutex, PATIENCE_ENDLESS, NULL);
}

ENTRY_POINT int mtx_trylock(mtx_t *mutex)
{
    return acquire(CALLER, mutex, PATIENCE_NONE, NULL);
}

ENTRY_POINT int mtx_timedlock(mtx_t *mutex, const struct timespec *deadline)
{
    return acquire(CALLER, mutex, PATIENCE_TIMED, deadline);
}

ENTRY_POINT int mtx_unlock(mtx_t *mutex)
{
    return c11_result(recorder_release(mutex, LOCK_MUTEX, CALLER));
}

ENTRY_POINT int cnd_wait(cnd_t *condition, mtx_t *mutex)
{
    return wait_on(CALLER, condition, mutex, PATIENCE_ENDLESS, NULL);
}

ENTRY_POINT int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *deadline)
{
    return wait_on(CALLER, condition, mutex, PATIENCE_TIMED, deadline);
}
