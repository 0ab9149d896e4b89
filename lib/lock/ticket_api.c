#include "base/annotate.h"
#include "lock/ticket.h"

#include <conclock/ticket.h>

ASSERT_FITS(struct ticket, conclock_ticket_t);

CACHE_ALIGNED void conclock_ticket_lock(conclock_ticket_t *lock)
{
    ticket_lock((struct ticket *)lock);
    annotate_acquire(lock);
}

bool conclock_ticket_try_lock(conclock_ticket_t *lock)
{
    return annotate_acquire_if(lock, ticket_try_lock((struct ticket *)lock));
}

int conclock_ticket_lock_until(conclock_ticket_t *lock, clockid_t clock,
                               const struct timespec *deadline)
{
    struct deadline checked;

    if (deadline_set(&checked, clock, deadline) != 0)
        return EINVAL;
    return annotate_acquire_on_success(lock, ticket_lock_until((struct ticket *)lock, &checked));
}

CACHE_ALIGNED void conclock_ticket_unlock(conclock_ticket_t *lock)
{
    annotate_release(lock);
    ticket_unlock((struct ticket *)lock);
}
