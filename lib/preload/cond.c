/* pthread_cond_*. Process-shared condition variables are forwarded to glibc. */
#include "preload/bridge.h"

#define COND_VERSION SINCE("2.3.2")

HIDDEN_CALL(init, "pthread_cond_init", COND_VERSION);
HIDDEN_CALL(destroy, "pthread_cond_destroy", COND_VERSION);
HIDDEN_CALL(signal, "pthread_cond_signal", COND_VERSION);
HIDDEN_CALL(broadcast, "pthread_cond_broadcast", COND_VERSION);
HIDDEN_CALL(wait, "pthread_cond_wait", COND_VERSION);
HIDDEN_CALL(timedwait, "pthread_cond_timedwait", COND_VERSION);
HIDDEN_CALL(clockwait, "pthread_cond_clockwait", WITH_CLOCKS);

ENTRY int shim_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock,
                              const struct timespec *when);

int shim_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes)
{
    if (cond_init((struct cond *)cond, sizeof(pthread_cond_t), attributes) != 0)
        return NEXT(init, shim_cond_init)(cond, attributes);
    return 0;
}

int shim_cond_destroy(pthread_cond_t *cond)
{
    if (glibc_owns_cond(cond))
        return NEXT(destroy, shim_cond_destroy)(cond);
    cond_destroy((struct cond *)cond);
    return 0;
}

int shim_cond_signal(pthread_cond_t *cond)
{
    if (UNLIKELY(glibc_owns_cond(cond))) {
        bridge_cross(cond);
        return NEXT(signal, shim_cond_signal)(cond);
    }
    cond_signal((struct cond *)cond);
    return 0;
}

int shim_cond_broadcast(pthread_cond_t *cond)
{
    if (UNLIKELY(glibc_owns_cond(cond))) {
        bridge_cross(cond);
        return NEXT(broadcast, shim_cond_broadcast)(cond);
    }
    cond_broadcast((struct cond *)cond);
    return 0;
}

static int wait_on_ours(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock,
                        const struct timespec *when)
{
    struct deadline deadline;

    if (when != NULL && deadline_set(&deadline, clock, when) != 0)
        return EINVAL;
    return cond_wait((struct cond *)cond,
                     glibc_owns_mutex(mutex) ? &glibc_mutex_calls : &mutex_own_calls, mutex,
                     when != NULL ? &deadline : NULL);
}

static int call_wait(const struct glibc_wait *wait, pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    if (wait->when == NULL)
        return NEXT(wait, shim_cond_wait)(cond, mutex);
    return NEXT(timedwait, shim_cond_timedwait)(cond, mutex, wait->when);
}

static int call_clockwait(const struct glibc_wait *wait, pthread_cond_t *cond,
                          pthread_mutex_t *mutex)
{
    return NEXT(clockwait, shim_cond_clockwait)(cond, mutex, wait->clock, wait->when);
}

int shim_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *when)
{
    if (UNLIKELY(glibc_owns_cond(cond)))
        return bridge_wait(&(struct glibc_wait){call_wait, CLOCK_REALTIME, when}, cond, mutex);
    return wait_on_ours(cond, mutex, cond_clock((struct cond *)cond), when);
}

int shim_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return shim_cond_timedwait(cond, mutex, NULL);
}

int shim_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock,
                        const struct timespec *when)
{
    if (UNLIKELY(glibc_owns_cond(cond)))
        return bridge_wait(&(struct glibc_wait){call_clockwait, clock, when}, cond, mutex);
    return wait_on_ours(cond, mutex, clock, when);
}

EXPORT(shim_cond_init, "pthread_cond_init", COND_VERSION);
EXPORT(shim_cond_destroy, "pthread_cond_destroy", COND_VERSION);
EXPORT(shim_cond_signal, "pthread_cond_signal", COND_VERSION);
EXPORT(shim_cond_broadcast, "pthread_cond_broadcast", COND_VERSION);
EXPORT(shim_cond_wait, "pthread_cond_wait", COND_VERSION);
EXPORT(shim_cond_timedwait, "pthread_cond_timedwait", COND_VERSION);
EXPORT_MOVED(shim_cond_clockwait, "pthread_cond_clockwait", WITH_CLOCKS);
