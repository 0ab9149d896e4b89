#include "adapters/lock.h"

#include <nsync_mu.h>

_Static_assert(sizeof(nsync_mu) <= LOCK_BYTES, "the lock must fit");

static void acquire(void *lock)
{
    nsync_mu_lock(lock);
}

static void release(void *lock)
{
    nsync_mu_unlock(lock);
}

ADAPTER const struct lock_adapter nsync_adapter = {.lock = acquire, .unlock = release};
