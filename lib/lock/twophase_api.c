#include "base/annotate.h"
#include "lock/twophase.h"

#include <conclock/twophase.h>

ASSERT_FITS(struct twophase, conclock_twophase_t);

static NOINLINE void lock_annotated(conclock_twophase_t *lock)
{
    twophase_lock((struct twophase *)lock);
    annotate_acquire(lock);
}

CACHE_ALIGNED void conclock_twophase_lock(conclock_twophase_t *lock)
{
    if (annotating())
        lock_annotated(lock);
    else
        twophase_lock((struct twophase *)lock);
}

bool conclock_twophase_try_lock(conclock_twophase_t *lock)
{
    return annotate_acquire_if(lock, twophase_try_lock((struct twophase *)lock));
}

int conclock_twophase_lock_until(conclock_twophase_t *lock, clockid_t clock,
                                 const struct timespec *deadline)
{
    struct deadline checked;
    const int error = deadline_set(&checked, clock, deadline);

    if (error != 0)
        return error;
    return annotate_acquire_on_success(lock,
                                       twophase_lock_until((struct twophase *)lock, &checked));
}

void conclock_twophase_unlock(conclock_twophase_t *lock)
{
    annotate_release(lock);
    twophase_unlock((struct twophase *)lock);
}
