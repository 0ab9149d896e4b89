/*
 * Every lock of the library. The loop calls the exports themselves, so that each costs one indirect
 * call, as its twin in ck.c does. The casts change only what a pointer points to.
 */
#include "adapters/lock.h"

#include <conclock.h>

typedef void (*call)(void *lock);

union any_lock {
    conclock_tas_t tas;
    conclock_cas_t cas;
    conclock_llsc_t llsc;
    conclock_ticket_t ticket;
    conclock_mcs_t mcs;
    conclock_yield_t yield;
    conclock_qlock_t qlock;
    conclock_twophase_t twophase;
};

_Static_assert(sizeof(union any_lock) <= LOCK_BYTES, "every lock must fit");

ADAPTER const struct lock_adapter tas_adapter = {
    .lock = (call)conclock_tas_lock,
    .unlock = (call)conclock_tas_unlock,
};

ADAPTER const struct lock_adapter cas_adapter = {
    .lock = (call)conclock_cas_lock,
    .unlock = (call)conclock_cas_unlock,
};

ADAPTER const struct lock_adapter llsc_adapter = {
    .lock = (call)conclock_llsc_lock,
    .unlock = (call)conclock_llsc_unlock,
};

ADAPTER const struct lock_adapter ticket_adapter = {
    .lock = (call)conclock_ticket_lock,
    .unlock = (call)conclock_ticket_unlock,
};

ADAPTER const struct lock_adapter mcs_adapter = {
    .lock = (call)conclock_mcs_lock,
    .unlock = (call)conclock_mcs_unlock,
};

ADAPTER const struct lock_adapter yield_adapter = {
    .lock = (call)conclock_yield_lock,
    .unlock = (call)conclock_yield_unlock,
};

ADAPTER const struct lock_adapter qlock_adapter = {
    .lock = (call)conclock_qlock_lock,
    .unlock = (call)conclock_qlock_unlock,
};

ADAPTER const struct lock_adapter twophase_adapter = {
    .lock = (call)conclock_twophase_lock,
    .unlock = (call)conclock_twophase_unlock,
};
