#include "lock/kinds.h"

#include "lock/mcs.h"
#include "lock/qlock.h"
#include "lock/ticket.h"

#include <stdlib.h>

#define CALLS(name)                                                                                \
#name, (void (*)(void *))conclock_##name##_lock, (bool (*)(void *))conclock_##name##_try_lock, \
        (int (*)(void *, clockid_t, const struct timespec *))conclock_##name##_lock_until,         \
        (void (*)(void *))conclock_##name##_unlock

static void require_success(int result)
{
    if (result != 0)
        abort();
}

static bool was_free(int result)
{
    require_success(result == EBUSY ? 0 : result);
    return result == 0;
}

static void mutex_lock(void *lock)
{
    require_success(conclock_mutex_lock(lock));
}

static bool mutex_try_lock(void *lock)
{
    return was_free(conclock_mutex_trylock(lock));
}

static int mutex_lock_until(void *lock, clockid_t clock, const struct timespec *deadline)
{
    return conclock_mutex_clocklock(lock, clock, deadline);
}

static void mutex_unlock(void *lock)
{
    require_success(conclock_mutex_unlock(lock));
}

static void writer_lock(void *lock)
{
    require_success(conclock_rwlock_wrlock(lock));
}

static bool writer_try_lock(void *lock)
{
    return was_free(conclock_rwlock_trywrlock(lock));
}

static int writer_lock_until(void *lock, clockid_t clock, const struct timespec *deadline)
{
    return conclock_rwlock_clockwrlock(lock, clock, deadline);
}

static void writer_unlock(void *lock)
{
    require_success(conclock_rwlock_unlock(lock));
}

#ifndef TWOPHASE_FAMILY_ONLY
static uintptr_t ticket_end(const void *lock)
{
    return ((const struct ticket *)lock)->next;
}

static uintptr_t mcs_end(const void *lock)
{
    return (uintptr_t)atomic_load(&((const struct mcs *)lock)->last);
}

static uintptr_t qlock_end(const void *lock)
{
    return (uintptr_t)atomic_load(&((const struct qlock *)lock)->queue.newest);
}
#endif

const struct kind kinds[] = {
    {CALLS(twophase), SLEEPS | OWNERLESS | SURVIVES_WAITERS, NULL},
    {"mutex", mutex_lock, mutex_try_lock, mutex_lock_until, mutex_unlock,
     SLEEPS | OWNERLESS | SURVIVES_WAITERS, NULL},
    {"rwlock", writer_lock, writer_try_lock, writer_lock_until, writer_unlock,
     SLEEPS | SURVIVES_WAITERS, NULL},
#ifndef TWOPHASE_FAMILY_ONLY
    {CALLS(tas), OWNERLESS | SURVIVES_WAITERS, NULL},
    {CALLS(cas), OWNERLESS | SURVIVES_WAITERS, NULL},
    {CALLS(llsc), OWNERLESS | SURVIVES_WAITERS, NULL},
    {CALLS(yield), OWNERLESS | SURVIVES_WAITERS, NULL},
    {CALLS(ticket), FIFO | OWNERLESS, ticket_end},
    {CALLS(mcs), FIFO | OWNERLESS, mcs_end},
    {CALLS(qlock), FIFO | FIFO_WITH_DEADLINES | SLEEPS | OWNERLESS | SURVIVES_WAITERS, qlock_end},
#endif
};

const int kind_count = sizeof kinds / sizeof kinds[0];
