/*
 * pthread_spin_*, with back-off. Any of these may be shared with a process that has no shim, so the
 * word keeps glibc's values. On x86-64 glibc's waiters count it down below SPIN_HELD.
 */
#include "preload/shim.h"

ENTRY __typeof__(pthread_spin_init) shim_spin_init;
ENTRY __typeof__(pthread_spin_destroy) shim_spin_destroy;
ENTRY __typeof__(pthread_spin_lock) shim_spin_lock;
ENTRY __typeof__(pthread_spin_trylock) shim_spin_trylock;
ENTRY __typeof__(pthread_spin_unlock) shim_spin_unlock;

static bool take(pthread_spinlock_t *lock)
{
    return atom_exchange((volatile _Atomic int32_t *)lock, SPIN_HELD, ACQUIRE) == SPIN_FREE;
}

static NOINLINE int wait_for(pthread_spinlock_t *lock)
{
    struct backoff backoff = {0};

    do
        backoff_spin(&backoff);
    while (atom_load((volatile _Atomic int32_t *)lock, RELAXED) != SPIN_FREE || !take(lock));
    return 0;
}

int shim_spin_init(pthread_spinlock_t *lock, int sharing)
{
    (void)sharing;
    return shim_spin_unlock(lock);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): POSIX's signature */
int shim_spin_destroy(pthread_spinlock_t *lock)
{
    (void)lock;
    return 0;
}

int shim_spin_lock(pthread_spinlock_t *lock)
{
    return LIKELY(take(lock)) ? 0 : wait_for(lock);
}

int shim_spin_trylock(pthread_spinlock_t *lock)
{
    return take(lock) ? 0 : EBUSY;
}

int shim_spin_unlock(pthread_spinlock_t *lock)
{
    atom_store((volatile _Atomic int32_t *)lock, SPIN_FREE, RELEASE);
    return 0;
}

EXPORT_MOVED(shim_spin_init, "pthread_spin_init", BASE);
EXPORT_MOVED(shim_spin_destroy, "pthread_spin_destroy", BASE);
EXPORT_MOVED(shim_spin_lock, "pthread_spin_lock", BASE);
EXPORT_MOVED(shim_spin_trylock, "pthread_spin_trylock", BASE);
EXPORT_MOVED(shim_spin_unlock, "pthread_spin_unlock", BASE);
