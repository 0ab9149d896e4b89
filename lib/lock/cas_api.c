#include "base/annotate.h"
#include "lock/cas.h"

#include <conclock/cas.h>

ASSERT_FITS(struct cas, conclock_cas_t);

__attribute__((cold)) static NOINLINE void lock_slowly(conclock_cas_t *lock)
{
    cas_lock((struct cas *)lock);
    annotate_acquire(lock);
}

CACHE_ALIGNED void conclock_cas_lock(conclock_cas_t *lock)
{
    /* Asks about ThreadSanitizer first: a load that follows the atomic step must wait for it. */
    if (annotating() || UNLIKELY(!cas_try_lock((struct cas *)lock)))
        lock_slowly(lock);
}

bool conclock_cas_try_lock(conclock_cas_t *lock)
{
    return annotate_acquire_if(lock, cas_try_lock((struct cas *)lock));
}

int conclock_cas_lock_until(conclock_cas_t *lock, clockid_t clock, const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, cas_lock_until((struct cas *)lock, &checked));
}

CACHE_ALIGNED void conclock_cas_unlock(conclock_cas_t *lock)
{
    annotate_release(lock);
    cas_unlock((struct cas *)lock);
}
