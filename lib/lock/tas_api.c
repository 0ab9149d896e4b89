#include "base/annotate.h"
#include "lock/tas.h"

#include <conclock/tas.h>

ASSERT_FITS(struct tas, conclock_tas_t);

CACHE_ALIGNED void conclock_tas_lock(conclock_tas_t *lock)
{
    tas_lock((struct tas *)lock);
    annotate_acquire(lock);
}

bool conclock_tas_try_lock(conclock_tas_t *lock)
{
    return annotate_acquire_if(lock, tas_try_lock((struct tas *)lock));
}

int conclock_tas_lock_until(conclock_tas_t *lock, clockid_t clock, const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, tas_lock_until((struct tas *)lock, &checked));
}

CACHE_ALIGNED void conclock_tas_unlock(conclock_tas_t *lock)
{
    annotate_release(lock);
    tas_unlock((struct tas *)lock);
}
