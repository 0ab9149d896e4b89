/* pthread_mutex_*. Robust, process-shared and priority-protocol mutexes are forwarded to glibc. */
#include "preload/shim.h"

HIDDEN_CALL(init, "pthread_mutex_init", BASE);
HIDDEN_CALL(destroy, "pthread_mutex_destroy", BASE);
HIDDEN_CALL(lock, "pthread_mutex_lock", BASE);
HIDDEN_CALL(trylock, "pthread_mutex_trylock", BASE);
HIDDEN_CALL(clocklock, "pthread_mutex_clocklock", WITH_CLOCKS);
HIDDEN_CALL(unlock, "pthread_mutex_unlock", BASE);
HIDDEN_CALL(consistent, "pthread_mutex_consistent", SINCE("2.12"));
HIDDEN_CALL(getprioceiling, "pthread_mutex_getprioceiling", SINCE("2.4"));
HIDDEN_CALL(setprioceiling, "pthread_mutex_setprioceiling", SINCE("2.4"));

ENTRY int shim_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock,
                               const struct timespec *when);
ENTRY int shim_mutex_consistent(pthread_mutex_t *mutex);
ENTRY int shim_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling);
ENTRY int shim_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *previous);

NOINLINE int glibc_mutex_lock(pthread_mutex_t *mutex)
{
    return NEXT(lock, shim_mutex_lock)(mutex);
}

NOINLINE int glibc_mutex_unlock(pthread_mutex_t *mutex)
{
    return NEXT(unlock, shim_mutex_unlock)(mutex);
}

/* __nusers keeps destroy answering EBUSY during the wait. Only a holder may change it. */
static int release_for_wait(void *object)
{
    struct mutex *const fields = object;

    if (atom_load(&fields->owner, RELAXED) == thread_id()) {
        atom_add(&fields->sleepers, 1, RELAXED);
        return glibc_mutex_unlock(object);
    }

    /* Fails, unless the mutex is of a kind that never checks, or its last owner died. */
    const int error = glibc_mutex_unlock(object);

    if (error == 0)
        atom_add(&fields->sleepers, 1, RELAXED);
    return error;
}

static int reacquire_after_wait(void *object)
{
    struct mutex *const fields = object;
    const int error = glibc_mutex_lock(object);

    atom_sub(&fields->sleepers, 1, RELAXED);
    return error;
}

const struct mutex_calls glibc_mutex_calls = {release_for_wait, reacquire_after_wait, NULL};

int shim_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    if (mutex_init((struct mutex *)mutex, attributes) != 0)
        return NEXT(init, shim_mutex_init)(mutex, attributes);
    return 0;
}

int shim_mutex_destroy(pthread_mutex_t *mutex)
{
    if (glibc_owns_mutex(mutex))
        return NEXT(destroy, shim_mutex_destroy)(mutex);
    return mutex_destroy((struct mutex *)mutex);
}

CACHE_ALIGNED int shim_mutex_lock(pthread_mutex_t *mutex)
{
    struct mutex *const ours = (struct mutex *)mutex;

    if (LIKELY(mutex_is_plain(ours)))
        return mutex_lock_plain(ours);
    return glibc_owns_mutex(mutex) ? glibc_mutex_lock(mutex) : mutex_lock_checked(ours);
}

CACHE_ALIGNED int shim_mutex_unlock(pthread_mutex_t *mutex)
{
    struct mutex *const ours = (struct mutex *)mutex;

    if (LIKELY(mutex_is_plain(ours)))
        return mutex_unlock_plain(ours);
    return glibc_owns_mutex(mutex) ? glibc_mutex_unlock(mutex) : mutex_unlock_checked(ours);
}

int shim_mutex_trylock(pthread_mutex_t *mutex)
{
    if (UNLIKELY(glibc_owns_mutex(mutex)))
        return NEXT(trylock, shim_mutex_trylock)(mutex);
    return mutex_trylock((struct mutex *)mutex);
}

int shim_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when)
{
    if (UNLIKELY(glibc_owns_mutex(mutex)))
        return NEXT(clocklock, shim_mutex_clocklock)(mutex, clock, when);
    return mutex_clocklock((struct mutex *)mutex, clock, when);
}

int shim_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *when)
{
    return shim_mutex_clocklock(mutex, CLOCK_REALTIME, when);
}

int shim_mutex_consistent(pthread_mutex_t *mutex)
{
    return glibc_owns_mutex(mutex) ? NEXT(consistent, shim_mutex_consistent)(mutex) : EINVAL;
}

int shim_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling)
{
    if (!glibc_owns_mutex(mutex))
        return EINVAL;
    return NEXT(getprioceiling, shim_mutex_getprioceiling)(mutex, ceiling);
}

int shim_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *previous)
{
    if (!glibc_owns_mutex(mutex))
        return EINVAL;
    return NEXT(setprioceiling, shim_mutex_setprioceiling)(mutex, ceiling, previous);
}

EXPORT(shim_mutex_init, "pthread_mutex_init", BASE);
EXPORT(shim_mutex_destroy, "pthread_mutex_destroy", BASE);
EXPORT(shim_mutex_lock, "pthread_mutex_lock", BASE);
EXPORT(shim_mutex_unlock, "pthread_mutex_unlock", BASE);
EXPORT_MOVED(shim_mutex_trylock, "pthread_mutex_trylock", BASE);
EXPORT_MOVED(shim_mutex_timedlock, "pthread_mutex_timedlock", BASE);
EXPORT_MOVED(shim_mutex_clocklock, "pthread_mutex_clocklock", WITH_CLOCKS);
EXPORT_MOVED(shim_mutex_consistent, "pthread_mutex_consistent", SINCE("2.12"));
EXPORT_MOVED(shim_mutex_getprioceiling, "pthread_mutex_getprioceiling", SINCE("2.4"));
EXPORT_MOVED(shim_mutex_setprioceiling, "pthread_mutex_setprioceiling", SINCE("2.4"));
EXPORT_OLD(shim_mutex_consistent, "pthread_mutex_consistent_np", SINCE("2.4"));
EXPORT_OLD(shim_mutex_init, "__pthread_mutex_init", BASE);
EXPORT_OLD(shim_mutex_destroy, "__pthread_mutex_destroy", BASE);
EXPORT_OLD(shim_mutex_lock, "__pthread_mutex_lock", BASE);
EXPORT_OLD(shim_mutex_trylock, "__pthread_mutex_trylock", BASE);
EXPORT_OLD(shim_mutex_unlock, "__pthread_mutex_unlock", BASE);
