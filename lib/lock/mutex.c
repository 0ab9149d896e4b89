#include "lock/mutex.h"

#include <string.h>

_Static_assert(offsetof(struct mutex, depth) == offsetof(struct twophase, mutex_fields) &&
                   offsetof(struct mutex, engine_tail) == offsetof(struct twophase, history),
               "the mutex's fields must fill the gap in the two-phase lock");

static bool is_supported(const pthread_mutexattr_t *attributes)
{
    int robustness = PTHREAD_MUTEX_STALLED;
    int protocol = PTHREAD_PRIO_NONE;
    int sharing = PTHREAD_PROCESS_PRIVATE;

    pthread_mutexattr_getrobust(attributes, &robustness);
    pthread_mutexattr_getprotocol(attributes, &protocol);
    pthread_mutexattr_getpshared(attributes, &sharing);
    return robustness == PTHREAD_MUTEX_STALLED && protocol == PTHREAD_PRIO_NONE &&
           sharing == PTHREAD_PROCESS_PRIVATE;
}

int mutex_init(struct mutex *mutex, const pthread_mutexattr_t *attributes)
{
    int type = PTHREAD_MUTEX_NORMAL;

    _Static_assert((int)PTHREAD_MUTEX_NORMAL == (int)MUTEX_NORMAL &&
                       (int)PTHREAD_MUTEX_RECURSIVE == (int)MUTEX_RECURSIVE &&
                       (int)PTHREAD_MUTEX_ERRORCHECK == (int)MUTEX_ERRORCHECK,
                   "kinds are numbered as in libc");
    if (attributes != NULL) {
        if (!is_supported(attributes))
            return ENOTSUP;
        pthread_mutexattr_gettype(attributes, &type);
    }
    memset(mutex, 0, sizeof *mutex);
    atomic_init(&mutex->kind, (uint32_t)type);
    return 0;
}

int mutex_destroy(struct mutex *mutex)
{
    if (engine_is_held(mutex_engine(mutex)) || atom_load(&mutex->sleepers, RELAXED) != 0)
        return EBUSY;
    atom_store(&mutex->kind, MUTEX_DESTROYED, RELAXED);
    return 0;
}

static bool is_owned_by(const struct mutex *mutex, uint32_t thread)
{
    return atom_load(&mutex->owner, RELAXED) == thread;
}

static int deepen(struct mutex *mutex)
{
    if (mutex->depth == UINT32_MAX)
        return EAGAIN;
    mutex->depth++;
    return 0;
}

static int own(struct mutex *mutex, uint32_t kind)
{
    atom_store(&mutex->owner, thread_id(), RELAXED);
    if (kind == MUTEX_RECURSIVE)
        mutex->depth = 1;
    return 0;
}

int mutex_trylock(struct mutex *mutex)
{
    const uint32_t kind = mutex_kind(mutex);

    if (UNLIKELY(!mutex_is_ours(mutex)))
        return EINVAL;
    if (kind == MUTEX_RECURSIVE && is_owned_by(mutex, thread_id()))
        return deepen(mutex);
    return engine_try_lock(mutex_engine(mutex)) ? own(mutex, kind) : EBUSY;
}

static NOINLINE int wait_for(struct mutex *mutex, clockid_t clock, const struct timespec *when)
{
    struct deadline deadline;
    int error = 0;

    if (when == NULL)
        error = engine_lock_slow(mutex_engine(mutex), NULL);
    else if (deadline_set(&deadline, clock, when) == 0)
        error = engine_lock_slow(mutex_engine(mutex), &deadline);
    /* A bad time is an error only for a caller that would wait, and glibc tests its sign first. */
    else if (!engine_try_lock(mutex_engine(mutex)))
        error = when->tv_sec < 0 ? ETIMEDOUT : EINVAL;
    return error != 0 ? error : own(mutex, mutex_kind(mutex));
}

static ALWAYS_INLINE int lock_any_kind(struct mutex *mutex, clockid_t clock,
                                       const struct timespec *when)
{
    const uint32_t kind = mutex_kind(mutex);

    if (UNLIKELY(!mutex_is_ours(mutex)))
        return EINVAL;
    if (!mutex_is_plain(mutex) && is_owned_by(mutex, thread_id()))
        return kind == MUTEX_RECURSIVE ? deepen(mutex) : EDEADLK;
    return LIKELY(engine_try_fast(mutex_engine(mutex))) ? own(mutex, kind)
                                                        : wait_for(mutex, clock, when);
}

int mutex_clocklock(struct mutex *mutex, clockid_t clock, const struct timespec *when)
{
    return clock_is_supported(clock) ? lock_any_kind(mutex, clock, when) : EINVAL;
}

int mutex_lock_checked(struct mutex *mutex)
{
    return lock_any_kind(mutex, CLOCK_MONOTONIC, NULL);
}

int mutex_lock_contended(struct mutex *mutex)
{
    return wait_for(mutex, CLOCK_MONOTONIC, NULL);
}

int mutex_unlock_checked(struct mutex *mutex)
{
    if (UNLIKELY(!mutex_is_ours(mutex)))
        return EINVAL;

    const bool owned = is_owned_by(mutex, thread_id());

    if (!owned && !mutex_is_plain(mutex))
        return EPERM;
    if (mutex_kind(mutex) == MUTEX_RECURSIVE && --mutex->depth > 0)
        return 0;
    atom_store(&mutex->owner, 0, RELAXED);
    /* NOLINTNEXTLINE(bugprone-branch-clone): only the two-phase lock tells them apart */
    if (LIKELY(owned))
        engine_unlock(mutex_engine(mutex));
    else
        engine_unlock_for_another(mutex_engine(mutex));
    return 0;
}

static int release_for_wait(void *object)
{
    struct mutex *const mutex = object;

    if (!mutex_is_ours(mutex))
        return EINVAL;
    if (!mutex_is_plain(mutex) && !is_owned_by(mutex, thread_id()))
        return EPERM;
    atom_add(&mutex->sleepers, 1, RELAXED);
    return mutex_unlock(mutex);
}

static int reacquire_after_wait(void *object)
{
    struct mutex *const mutex = object;
    const int error = mutex_lock(mutex);

    /* Zero if the mutex was initialised again during the wait. */
    if (atom_load(&mutex->sleepers, RELAXED) != 0)
        atom_sub(&mutex->sleepers, 1, RELAXED);
    return error;
}

static bool defer_wake(void *object, struct deferred_wake *wake)
{
    struct mutex *const mutex = object;

    return engine_defer_wake(mutex_engine(mutex), &mutex->owner, wake);
}

const struct mutex_calls mutex_own_calls = {release_for_wait, reacquire_after_wait, defer_wake};
