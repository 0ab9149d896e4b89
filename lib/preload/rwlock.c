/* pthread_rwlock_*. Process-shared locks are forwarded to glibc. */
#include "preload/shim.h"

HIDDEN_CALL(init, "pthread_rwlock_init", BASE);
HIDDEN_CALL(destroy, "pthread_rwlock_destroy", BASE);
HIDDEN_CALL(rdlock, "pthread_rwlock_rdlock", BASE);
HIDDEN_CALL(tryrdlock, "pthread_rwlock_tryrdlock", BASE);
HIDDEN_CALL(clockrdlock, "pthread_rwlock_clockrdlock", WITH_CLOCKS);
HIDDEN_CALL(wrlock, "pthread_rwlock_wrlock", BASE);
HIDDEN_CALL(trywrlock, "pthread_rwlock_trywrlock", BASE);
HIDDEN_CALL(clockwrlock, "pthread_rwlock_clockwrlock", WITH_CLOCKS);
HIDDEN_CALL(unlock, "pthread_rwlock_unlock", BASE);

ENTRY int shim_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes);
ENTRY int shim_rwlock_destroy(pthread_rwlock_t *lock);
ENTRY int shim_rwlock_rdlock(pthread_rwlock_t *lock);
ENTRY int shim_rwlock_tryrdlock(pthread_rwlock_t *lock);
ENTRY int shim_rwlock_clockrdlock(pthread_rwlock_t *lock, clockid_t clock,
                                  const struct timespec *when);
ENTRY int shim_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *when);
ENTRY int shim_rwlock_wrlock(pthread_rwlock_t *lock);
ENTRY int shim_rwlock_trywrlock(pthread_rwlock_t *lock);
ENTRY int shim_rwlock_clockwrlock(pthread_rwlock_t *lock, clockid_t clock,
                                  const struct timespec *when);
ENTRY int shim_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *when);
ENTRY int shim_rwlock_unlock(pthread_rwlock_t *lock);

int shim_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
    if (rwlock_init((struct rwlock *)lock, attributes) != 0)
        return NEXT(init, shim_rwlock_init)(lock, attributes);
    return 0;
}

int shim_rwlock_destroy(pthread_rwlock_t *lock)
{
    return glibc_owns_rwlock(lock) ? NEXT(destroy, shim_rwlock_destroy)(lock) : 0;
}

int shim_rwlock_rdlock(pthread_rwlock_t *lock)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(rdlock, shim_rwlock_rdlock)(lock);
    return rwlock_read((struct rwlock *)lock);
}

int shim_rwlock_tryrdlock(pthread_rwlock_t *lock)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(tryrdlock, shim_rwlock_tryrdlock)(lock);
    return rwlock_try_read((struct rwlock *)lock);
}

int shim_rwlock_clockrdlock(pthread_rwlock_t *lock, clockid_t clock, const struct timespec *when)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(clockrdlock, shim_rwlock_clockrdlock)(lock, clock, when);
    return rwlock_clocklock((struct rwlock *)lock, false, clock, when);
}

int shim_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *when)
{
    return shim_rwlock_clockrdlock(lock, CLOCK_REALTIME, when);
}

int shim_rwlock_wrlock(pthread_rwlock_t *lock)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(wrlock, shim_rwlock_wrlock)(lock);
    return rwlock_write((struct rwlock *)lock);
}

int shim_rwlock_trywrlock(pthread_rwlock_t *lock)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(trywrlock, shim_rwlock_trywrlock)(lock);
    return rwlock_try_write((struct rwlock *)lock);
}

int shim_rwlock_clockwrlock(pthread_rwlock_t *lock, clockid_t clock, const struct timespec *when)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(clockwrlock, shim_rwlock_clockwrlock)(lock, clock, when);
    return rwlock_clocklock((struct rwlock *)lock, true, clock, when);
}

int shim_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *when)
{
    return shim_rwlock_clockwrlock(lock, CLOCK_REALTIME, when);
}

int shim_rwlock_unlock(pthread_rwlock_t *lock)
{
    if (UNLIKELY(glibc_owns_rwlock(lock)))
        return NEXT(unlock, shim_rwlock_unlock)(lock);
    /* glibc never reports an unlock of a free lock. */
    rwlock_unlock((struct rwlock *)lock);
    return 0;
}

EXPORT_MOVED(shim_rwlock_init, "pthread_rwlock_init", BASE);
EXPORT_MOVED(shim_rwlock_destroy, "pthread_rwlock_destroy", BASE);
EXPORT_MOVED(shim_rwlock_rdlock, "pthread_rwlock_rdlock", BASE);
EXPORT_MOVED(shim_rwlock_tryrdlock, "pthread_rwlock_tryrdlock", BASE);
EXPORT_MOVED(shim_rwlock_clockrdlock, "pthread_rwlock_clockrdlock", WITH_CLOCKS);
EXPORT_MOVED(shim_rwlock_timedrdlock, "pthread_rwlock_timedrdlock", BASE);
EXPORT_MOVED(shim_rwlock_wrlock, "pthread_rwlock_wrlock", BASE);
EXPORT_MOVED(shim_rwlock_trywrlock, "pthread_rwlock_trywrlock", BASE);
EXPORT_MOVED(shim_rwlock_clockwrlock, "pthread_rwlock_clockwrlock", WITH_CLOCKS);
EXPORT_MOVED(shim_rwlock_timedwrlock, "pthread_rwlock_timedwrlock", BASE);
EXPORT_MOVED(shim_rwlock_unlock, "pthread_rwlock_unlock", BASE);
EXPORT_OLD(shim_rwlock_init, "__pthread_rwlock_init", BASE);
EXPORT_OLD(shim_rwlock_destroy, "__pthread_rwlock_destroy", BASE);
EXPORT_OLD(shim_rwlock_rdlock, "__pthread_rwlock_rdlock", BASE);
EXPORT_OLD(shim_rwlock_tryrdlock, "__pthread_rwlock_tryrdlock", BASE);
EXPORT_OLD(shim_rwlock_wrlock, "__pthread_rwlock_wrlock", BASE);
EXPORT_OLD(shim_rwlock_trywrlock, "__pthread_rwlock_trywrlock", BASE);
EXPORT_OLD(shim_rwlock_unlock, "__pthread_rwlock_unlock", BASE);
