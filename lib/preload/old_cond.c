/*
 * The condition variable of programs built before glibc 2.3.2, which only x86-64 has. It is one
 * pointer, to memory that glibc allocates, so it stays glibc's; but its waits may name our mutexes.
 */
#include "preload/bridge.h"

#ifdef __x86_64__

HIDDEN_CALL(signal, "pthread_cond_signal", BASE);
HIDDEN_CALL(broadcast, "pthread_cond_broadcast", BASE);
HIDDEN_CALL(wait, "pthread_cond_wait", BASE);
HIDDEN_CALL(timedwait, "pthread_cond_timedwait", BASE);
HIDDEN_CALL(init, "pthread_cond_init", BASE);
HIDDEN_CALL(destroy, "pthread_cond_destroy", BASE);

ENTRY int shim_old_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes);
ENTRY int shim_old_cond_destroy(pthread_cond_t *cond);
ENTRY int shim_old_cond_signal(pthread_cond_t *cond);
ENTRY int shim_old_cond_broadcast(pthread_cond_t *cond);
ENTRY int shim_old_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex);
ENTRY int shim_old_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex,
                                  const struct timespec *when);

int shim_old_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes)
{
    return NEXT(init, shim_old_cond_init)(cond, attributes);
}

int shim_old_cond_destroy(pthread_cond_t *cond)
{
    return NEXT(destroy, shim_old_cond_destroy)(cond);
}

int shim_old_cond_signal(pthread_cond_t *cond)
{
    bridge_cross(cond);
    return NEXT(signal, shim_old_cond_signal)(cond);
}

int shim_old_cond_broadcast(pthread_cond_t *cond)
{
    bridge_cross(cond);
    return NEXT(broadcast, shim_old_cond_broadcast)(cond);
}

static int call_wait(const struct glibc_wait *wait, pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    if (wait->when == NULL)
        return NEXT(wait, shim_old_cond_wait)(cond, mutex);
    return NEXT(timedwait, shim_old_cond_timedwait)(cond, mutex, wait->when);
}

int shim_old_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex,
                            const struct timespec *when)
{
    /*
     * The first call on such an object runs calloc, which may use a condition variable itself. Get
     * that over with before taking a bridge. With no waiter yet, the signal wakes nobody.
     */
    if (atom_load((_Atomic uintptr_t *)cond, RELAXED) == 0)
        NEXT(signal, shim_old_cond_signal)(cond);
    return bridge_wait(&(struct glibc_wait){call_wait, CLOCK_REALTIME, when}, cond, mutex);
}

int shim_old_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return shim_old_cond_timedwait(cond, mutex, NULL);
}

EXPORT_OLD(shim_old_cond_init, "pthread_cond_init", BASE);
EXPORT_OLD(shim_old_cond_destroy, "pthread_cond_destroy", BASE);
EXPORT_OLD(shim_old_cond_signal, "pthread_cond_signal", BASE);
EXPORT_OLD(shim_old_cond_broadcast, "pthread_cond_broadcast", BASE);
EXPORT_OLD(shim_old_cond_wait, "pthread_cond_wait", BASE);
EXPORT_OLD(shim_old_cond_timedwait, "pthread_cond_timedwait", BASE);

#endif
