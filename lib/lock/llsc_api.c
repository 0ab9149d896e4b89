#include "base/annotate.h"
#include "lock/llsc.h"

#include <conclock/llsc.h>

ASSERT_FITS(struct llsc, conclock_llsc_t);

__attribute__((cold)) static NOINLINE void lock_slowly(conclock_llsc_t *lock)
{
    llsc_lock((struct llsc *)lock);
    annotate_acquire(lock);
}

CACHE_ALIGNED void conclock_llsc_lock(conclock_llsc_t *lock)
{
    /* Asks about ThreadSanitizer first: a load that follows the atomic step must wait for it. */
    if (annotating() || UNLIKELY(!llsc_try_lock((struct llsc *)lock)))
        lock_slowly(lock);
}

bool conclock_llsc_try_lock(conclock_llsc_t *lock)
{
    return annotate_acquire_if(lock, llsc_try_lock((struct llsc *)lock));
}

int conclock_llsc_lock_until(conclock_llsc_t *lock, clockid_t clock,
                             const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, llsc_lock_until((struct llsc *)lock, &checked));
}

CACHE_ALIGNED void conclock_llsc_unlock(conclock_llsc_t *lock)
{
    annotate_release(lock);
    llsc_unlock((struct llsc *)lock);
}
