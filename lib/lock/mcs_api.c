#include "base/annotate.h"
#include "lock/mcs.h"

#include <conclock/mcs.h>

ASSERT_FITS(struct mcs, conclock_mcs_t);

CACHE_ALIGNED void conclock_mcs_lock(conclock_mcs_t *lock)
{
    mcs_lock((struct mcs *)lock);
    annotate_acquire(lock);
}

bool conclock_mcs_try_lock(conclock_mcs_t *lock)
{
    return annotate_acquire_if(lock, mcs_try_lock((struct mcs *)lock));
}

int conclock_mcs_lock_until(conclock_mcs_t *lock, clockid_t clock, const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, mcs_lock_until((struct mcs *)lock, &checked));
}

CACHE_ALIGNED void conclock_mcs_unlock(conclock_mcs_t *lock)
{
    annotate_release(lock);
    mcs_unlock((struct mcs *)lock);
}
