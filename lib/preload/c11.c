/* C11's mtx_* and cnd_*, which in glibc do not go through the pthread symbols. */
#include "preload/shim.h"

ENTRY __typeof__(mtx_init) shim_mtx_init;
ENTRY __typeof__(mtx_destroy) shim_mtx_destroy;
ENTRY __typeof__(mtx_lock) shim_mtx_lock;
ENTRY __typeof__(mtx_trylock) shim_mtx_trylock;
ENTRY __typeof__(mtx_timedlock) shim_mtx_timedlock;
ENTRY __typeof__(mtx_unlock) shim_mtx_unlock;
ENTRY __typeof__(cnd_init) shim_cnd_init;
ENTRY __typeof__(cnd_destroy) shim_cnd_destroy;
ENTRY __typeof__(cnd_signal) shim_cnd_signal;
ENTRY __typeof__(cnd_broadcast) shim_cnd_broadcast;
ENTRY __typeof__(cnd_wait) shim_cnd_wait;
ENTRY __typeof__(cnd_timedwait) shim_cnd_timedwait;

static int c11_result(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ETIMEDOUT:
        return thrd_timedout;
    default:
        return thrd_error;
    }
}

int shim_mtx_init(mtx_t *mutex, int type)
{
    const bool recursive =
        type == (mtx_plain | mtx_recursive) || type == (mtx_timed | mtx_recursive);
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes,
                              recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL);
    return c11_result(shim_mutex_init((pthread_mutex_t *)mutex, &attributes));
}

void shim_mtx_destroy(mtx_t *mutex)
{
    shim_mutex_destroy((pthread_mutex_t *)mutex);
}

int shim_mtx_lock(mtx_t *mutex)
{
    return c11_result(shim_mutex_lock((pthread_mutex_t *)mutex));
}

int shim_mtx_trylock(mtx_t *mutex)
{
    return c11_result(shim_mutex_trylock((pthread_mutex_t *)mutex));
}

int shim_mtx_timedlock(mtx_t *mutex, const struct timespec *when)
{
    return c11_result(shim_mutex_timedlock((pthread_mutex_t *)mutex, when));
}

int shim_mtx_unlock(mtx_t *mutex)
{
    return c11_result(shim_mutex_unlock((pthread_mutex_t *)mutex));
}

int shim_cnd_init(cnd_t *cond)
{
    return c11_result(shim_cond_init((pthread_cond_t *)cond, NULL));
}

void shim_cnd_destroy(cnd_t *cond)
{
    shim_cond_destroy((pthread_cond_t *)cond);
}

int shim_cnd_signal(cnd_t *cond)
{
    return c11_result(shim_cond_signal((pthread_cond_t *)cond));
}

int shim_cnd_broadcast(cnd_t *cond)
{
    return c11_result(shim_cond_broadcast((pthread_cond_t *)cond));
}

int shim_cnd_wait(cnd_t *cond, mtx_t *mutex)
{
    return c11_result(shim_cond_wait((pthread_cond_t *)cond, (pthread_mutex_t *)mutex));
}

int shim_cnd_timedwait(cnd_t *cond, mtx_t *mutex, const struct timespec *when)
{
    return c11_result(shim_cond_timedwait((pthread_cond_t *)cond, (pthread_mutex_t *)mutex, when));
}

EXPORT_MOVED(shim_mtx_init, "mtx_init", WITH_C11);
EXPORT_MOVED(shim_mtx_destroy, "mtx_destroy", WITH_C11);
EXPORT_MOVED(shim_mtx_lock, "mtx_lock", WITH_C11);
EXPORT_MOVED(shim_mtx_trylock, "mtx_trylock", WITH_C11);
EXPORT_MOVED(shim_mtx_timedlock, "mtx_timedlock", WITH_C11);
EXPORT_MOVED(shim_mtx_unlock, "mtx_unlock", WITH_C11);
EXPORT_MOVED(shim_cnd_init, "cnd_init", WITH_C11);
EXPORT_MOVED(shim_cnd_destroy, "cnd_destroy", WITH_C11);
EXPORT_MOVED(shim_cnd_signal, "cnd_signal", WITH_C11);
EXPORT_MOVED(shim_cnd_broadcast, "cnd_broadcast", WITH_C11);
EXPORT_MOVED(shim_cnd_wait, "cnd_wait", WITH_C11);
EXPORT_MOVED(shim_cnd_timedwait, "cnd_timedwait", WITH_C11);
