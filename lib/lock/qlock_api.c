#include "base/annotate.h"
#include "lock/qlock.h"

#include <conclock/qlock.h>

ASSERT_FITS(struct qlock, conclock_qlock_t);

CACHE_ALIGNED void conclock_qlock_lock(conclock_qlock_t *lock)
{
    qlock_lock((struct qlock *)lock);
    annotate_acquire(lock);
}

bool conclock_qlock_try_lock(conclock_qlock_t *lock)
{
    return annotate_acquire_if(lock, qlock_try_lock((struct qlock *)lock));
}

int conclock_qlock_lock_until(conclock_qlock_t *lock, clockid_t clock,
                              const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, qlock_lock_until((struct qlock *)lock, &checked));
}

CACHE_ALIGNED void conclock_qlock_unlock(conclock_qlock_t *lock)
{
    annotate_release(lock);
    qlock_unlock((struct qlock *)lock);
}
