#include "base/annotate.h"
#include "lock/mutex.h"

#include <conclock/mutex.h>

ASSERT_FITS(struct mutex, conclock_mutex_t);
_Static_assert(offsetof(struct mutex, kind) == offsetof(conclock_mutex_t, opaque[4]),
               "the static initialisers write the kind there");

int conclock_mutex_init(conclock_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    return mutex_init((struct mutex *)mutex, attributes);
}

int conclock_mutex_destroy(conclock_mutex_t *mutex)
{
    return mutex_destroy((struct mutex *)mutex);
}

static NOINLINE int lock_annotated(conclock_mutex_t *mutex)
{
    return annotate_acquire_on_success(mutex, mutex_lock_checked((struct mutex *)mutex));
}

CACHE_ALIGNED int conclock_mutex_lock(conclock_mutex_t *mutex)
{
    return annotating() ? lock_annotated(mutex) : mutex_lock((struct mutex *)mutex);
}

int conclock_mutex_trylock(conclock_mutex_t *mutex)
{
    return annotate_acquire_on_success(mutex, mutex_trylock((struct mutex *)mutex));
}

int conclock_mutex_timedlock(conclock_mutex_t *mutex, const struct timespec *deadline)
{
    return conclock_mutex_clocklock(mutex, CLOCK_REALTIME, deadline);
}

int conclock_mutex_clocklock(conclock_mutex_t *mutex, clockid_t clock,
                             const struct timespec *deadline)
{
    return annotate_acquire_on_success(
        mutex, mutex_clocklock((struct mutex *)mutex, clock, deadline_required(deadline)));
}

int conclock_mutex_unlock(conclock_mutex_t *mutex)
{
    annotate_release(mutex);
    return mutex_unlock((struct mutex *)mutex);
}
