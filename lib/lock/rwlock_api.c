#include "base/annotate.h"
#include "lock/rwlock.h"

#include <conclock/rwlock.h>

ASSERT_FITS(struct rwlock, conclock_rwlock_t);
_Static_assert(offsetof(struct rwlock, preference) == offsetof(conclock_rwlock_t, opaque[12]),
               "the static initialiser writes the preference there");

/*
 * For ThreadSanitizer, writers release one address in the lock and readers another. Only writers
 * acquire the second, so that two readers who race are still reported.
 */
static const void *readers_of(const conclock_rwlock_t *lock)
{
    return &lock->opaque[2];
}

static int annotate_write(const conclock_rwlock_t *lock, int result)
{
    return annotate_acquire_on_success(readers_of(lock), annotate_acquire_on_success(lock, result));
}

int conclock_rwlock_init(conclock_rwlock_t *lock, const conclock_rwlockattr_t *attributes)
{
    return rwlock_init((struct rwlock *)lock, attributes);
}

int conclock_rwlock_destroy(conclock_rwlock_t *lock)
{
    (void)lock;
    return 0;
}

int conclock_rwlock_rdlock(conclock_rwlock_t *lock)
{
    return annotate_acquire_on_success(lock, rwlock_read((struct rwlock *)lock));
}

int conclock_rwlock_tryrdlock(conclock_rwlock_t *lock)
{
    return annotate_acquire_on_success(lock, rwlock_try_read((struct rwlock *)lock));
}

int conclock_rwlock_timedrdlock(conclock_rwlock_t *lock, const struct timespec *deadline)
{
    return conclock_rwlock_clockrdlock(lock, CLOCK_REALTIME, deadline);
}

int conclock_rwlock_clockrdlock(conclock_rwlock_t *lock, clockid_t clock,
                                const struct timespec *deadline)
{
    return annotate_acquire_on_success(
        lock, rwlock_clocklock((struct rwlock *)lock, false, clock, deadline_required(deadline)));
}

int conclock_rwlock_wrlock(conclock_rwlock_t *lock)
{
    return annotate_write(lock, rwlock_write((struct rwlock *)lock));
}

int conclock_rwlock_trywrlock(conclock_rwlock_t *lock)
{
    return annotate_write(lock, rwlock_try_write((struct rwlock *)lock));
}

int conclock_rwlock_timedwrlock(conclock_rwlock_t *lock, const struct timespec *deadline)
{
    return conclock_rwlock_clockwrlock(lock, CLOCK_REALTIME, deadline);
}

int conclock_rwlock_clockwrlock(conclock_rwlock_t *lock, clockid_t clock,
                                const struct timespec *deadline)
{
    return annotate_write(
        lock, rwlock_clocklock((struct rwlock *)lock, true, clock, deadline_required(deadline)));
}

int conclock_rwlock_unlock(conclock_rwlock_t *lock)
{
    struct rwlock *const inner = (struct rwlock *)lock;

    annotate_release(atom_load(&inner->writer, RELAXED) != 0 ? lock : readers_of(lock));
    return rwlock_unlock(inner);
}
