#include "base/annotate.h"
#include "lock/yield.h"

#include <conclock/yield.h>

ASSERT_FITS(struct yield, conclock_yield_t);

CACHE_ALIGNED void conclock_yield_lock(conclock_yield_t *lock)
{
    yield_lock((struct yield *)lock);
    annotate_acquire(lock);
}

bool conclock_yield_try_lock(conclock_yield_t *lock)
{
    return annotate_acquire_if(lock, yield_try_lock((struct yield *)lock));
}

int conclock_yield_lock_until(conclock_yield_t *lock, clockid_t clock,
                              const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, yield_lock_until((struct yield *)lock, &checked));
}

CACHE_ALIGNED void conclock_yield_unlock(conclock_yield_t *lock)
{
    annotate_release(lock);
    yield_unlock((struct yield *)lock);
}
