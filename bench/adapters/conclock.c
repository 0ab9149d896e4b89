/* Every lock of the library, through its public calls. */
#include "adapters/lock.h"

#include <conclock.h>

union any_lock {
    conclock_tas_t tas;
    conclock_cas_t cas;
    conclock_llsc_t llsc;
    conclock_ticket_t ticket;
    conclock_mcs_t mcs;
    conclock_yield_t yield;
};

_Static_assert(sizeof(union any_lock) <= LOCK_BYTES, "every lock must fit");

static void tas_lock(void *lock)
{
    conclock_tas_lock(lock);
}

static void tas_unlock(void *lock)
{
    conclock_tas_unlock(lock);
}

static void cas_lock(void *lock)
{
    conclock_cas_lock(lock);
}

static void cas_unlock(void *lock)
{
    conclock_cas_unlock(lock);
}

static void llsc_lock(void *lock)
{
    conclock_llsc_lock(lock);
}

static void llsc_unlock(void *lock)
{
    conclock_llsc_unlock(lock);
}

static void ticket_lock(void *lock)
{
    conclock_ticket_lock(lock);
}

static void ticket_unlock(void *lock)
{
    conclock_ticket_unlock(lock);
}

static void mcs_lock(void *lock)
{
    conclock_mcs_lock(lock);
}

static void mcs_unlock(void *lock)
{
    conclock_mcs_unlock(lock);
}

static void yield_lock(void *lock)
{
    conclock_yield_lock(lock);
}

static void yield_unlock(void *lock)
{
    conclock_yield_unlock(lock);
}

ADAPTER const struct lock_adapter tas_adapter = {.lock = tas_lock, .unlock = tas_unlock};
ADAPTER const struct lock_adapter cas_adapter = {.lock = cas_lock, .unlock = cas_unlock};
ADAPTER const struct lock_adapter llsc_adapter = {.lock = llsc_lock, .unlock = llsc_unlock};
ADAPTER const struct lock_adapter ticket_adapter = {.lock = ticket_lock, .unlock = ticket_unlock};
ADAPTER const struct lock_adapter mcs_adapter = {.lock = mcs_lock, .unlock = mcs_unlock};
ADAPTER const struct lock_adapter yield_adapter = {.lock = yield_lock, .unlock = yield_unlock};
