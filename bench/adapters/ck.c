/* Concurrency Kit's spin locks. Their initialisers are all zero. */
#include "adapters/lock.h"

#include <ck_spinlock.h>

/* An MCS caller brings its own node. This one has a line to itself, and is as cheap to reach as one
 * on the stack. */
static _Thread_local _Alignas(64) ck_spinlock_mcs_context_t node
    __attribute__((tls_model("initial-exec")));

static void fas_lock(void *lock)
{
    ck_spinlock_fas_lock(lock);
}

static void fas_unlock(void *lock)
{
    ck_spinlock_fas_unlock(lock);
}

static void cas_lock(void *lock)
{
    ck_spinlock_cas_lock(lock);
}

static void cas_unlock(void *lock)
{
    ck_spinlock_cas_unlock(lock);
}

static void ticket_lock(void *lock)
{
    ck_spinlock_ticket_lock(lock);
}

static void ticket_unlock(void *lock)
{
    ck_spinlock_ticket_unlock(lock);
}

static void mcs_lock(void *lock)
{
    ck_spinlock_mcs_lock(lock, &node);
}

static void mcs_unlock(void *lock)
{
    ck_spinlock_mcs_unlock(lock, &node);
}

ADAPTER const struct lock_adapter fas_adapter = {.lock = fas_lock, .unlock = fas_unlock};
ADAPTER const struct lock_adapter cas_adapter = {.lock = cas_lock, .unlock = cas_unlock};
ADAPTER const struct lock_adapter ticket_adapter = {.lock = ticket_lock, .unlock = ticket_unlock};
ADAPTER const struct lock_adapter mcs_adapter = {.lock = mcs_lock, .unlock = mcs_unlock};
