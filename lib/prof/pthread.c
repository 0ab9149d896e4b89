/*
 * The pthread entry points. All but two carry no symbol version, and so stand for every version.
 */
#include "prof/next.h"

ENTRY_POINT int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    recorder_init(mutex, LOCK_MUTEX, CALLER);
    return next()->mutex_init(mutex, attributes);
}

ENTRY_POINT int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    recorder_destroy(mutex, LOCK_MUTEX, CALLER);
    return next()->mutex_destroy(mutex);
}

ENTRY_POINT int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    return recorder_release(mutex, LOCK_MUTEX, CALLER);
}

ENTRY_POINT int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, mutex, ACCESS_MUTEX, PATIENCE_ENDLESS, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, mutex, ACCESS_MUTEX, PATIENCE_NONE, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
    return recorder_acquire(&(struct acquisition){CALLER, mutex, ACCESS_MUTEX, PATIENCE_TIMED,
                                                  CLOCK_REALTIME, deadline});
}

ENTRY_POINT int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock,
                                        const struct timespec *deadline)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, mutex, ACCESS_MUTEX, PATIENCE_CLOCKED, clock, deadline});
}

ENTRY_POINT int pthread_rwlock_init(pthread_rwlock_t *rwlock,
                                    const pthread_rwlockattr_t *attributes)
{
    recorder_init(rwlock, LOCK_RWLOCK, CALLER);
    return next()->rwlock_init(rwlock, attributes);
}

ENTRY_POINT int pthread_rwlock_destroy(pthread_rwlock_t *rwlock)
{
    recorder_destroy(rwlock, LOCK_RWLOCK, CALLER);
    return next()->rwlock_destroy(rwlock);
}

ENTRY_POINT int pthread_rwlock_unlock(pthread_rwlock_t *rwlock)
{
    return recorder_release(rwlock, LOCK_RWLOCK, CALLER);
}

ENTRY_POINT int pthread_rwlock_rdlock(pthread_rwlock_t *rwlock)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, rwlock, ACCESS_READ, PATIENCE_ENDLESS, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_rwlock_tryrdlock(pthread_rwlock_t *rwlock)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, rwlock, ACCESS_READ, PATIENCE_NONE, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_rwlock_timedrdlock(pthread_rwlock_t *rwlock,
                                           const struct timespec *deadline)
{
    return recorder_acquire(&(struct acquisition){CALLER, rwlock, ACCESS_READ, PATIENCE_TIMED,
                                                  CLOCK_REALTIME, deadline});
}

ENTRY_POINT int pthread_rwlock_clockrdlock(pthread_rwlock_t *rwlock, clockid_t clock,
                                           const struct timespec *deadline)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, rwlock, ACCESS_READ, PATIENCE_CLOCKED, clock, deadline});
}

ENTRY_POINT int pthread_rwlock_wrlock(pthread_rwlock_t *rwlock)
{
    return recorder_acquire(&(struct acquisition){CALLER, rwlock, ACCESS_WRITE, PATIENCE_ENDLESS,
                                                  CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_rwlock_trywrlock(pthread_rwlock_t *rwlock)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, rwlock, ACCESS_WRITE, PATIENCE_NONE, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_rwlock_timedwrlock(pthread_rwlock_t *rwlock,
                                           const struct timespec *deadline)
{
    return recorder_acquire(&(struct acquisition){CALLER, rwlock, ACCESS_WRITE, PATIENCE_TIMED,
                                                  CLOCK_REALTIME, deadline});
}

ENTRY_POINT int pthread_rwlock_clockwrlock(pthread_rwlock_t *rwlock, clockid_t clock,
                                           const struct timespec *deadline)
{
    return recorder_acquire(
        &(struct acquisition){CALLER, rwlock, ACCESS_WRITE, PATIENCE_CLOCKED, clock, deadline});
}

ENTRY_POINT int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    return recorder_wait(
        &(struct condition_wait){CALLER, condition, mutex, PATIENCE_ENDLESS, CLOCK_REALTIME, NULL});
}

ENTRY_POINT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                       const struct timespec *deadline)
{
    return recorder_wait(&(struct condition_wait){CALLER, condition, mutex, PATIENCE_TIMED,
                                                  CLOCK_REALTIME, deadline});
}

ENTRY_POINT int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                       clockid_t clock, const struct timespec *deadline)
{
    return recorder_wait(
        &(struct condition_wait){CALLER, condition, mutex, PATIENCE_CLOCKED, clock, deadline});
}

#ifdef CONDITION_VERSION
__asm__(".symver pthread_cond_wait, pthread_cond_wait@@@" CONDITION_VERSION);
__asm__(".symver pthread_cond_timedwait, pthread_cond_timedwait@@@" CONDITION_VERSION);
#endif

/* The names by which programs built before glibc 2.34 may call the same functions. */
#define OLD_NAME(name) __asm__(".globl __" #name "\n.set __" #name ", " #name)

OLD_NAME(pthread_mutex_init);
OLD_NAME(pthread_mutex_destroy);
OLD_NAME(pthread_mutex_lock);
OLD_NAME(pthread_mutex_trylock);
OLD_NAME(pthread_mutex_unlock);
OLD_NAME(pthread_rwlock_init);
OLD_NAME(pthread_rwlock_destroy);
OLD_NAME(pthread_rwlock_rdlock);
OLD_NAME(pthread_rwlock_tryrdlock);
OLD_NAME(pthread_rwlock_wrlock);
OLD_NAME(pthread_rwlock_trywrlock);
OLD_NAME(pthread_rwlock_unlock);
