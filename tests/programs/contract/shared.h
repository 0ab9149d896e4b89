/* What forwarded.c shares with peer.c, a process that does not have the shim. */
#ifndef TESTS_PROGRAMS_SHARED_H
#define TESTS_PROGRAMS_SHARED_H

#include "programs/harness/objects.h"

#define SHARED_ROUNDS 200

struct shared {
    struct monitor to_peer;
    struct monitor from_peer;
    pthread_mutex_t robust;
    pthread_rwlock_t rwlock;
    pthread_spinlock_t spinlock;
    int written;
    int spun;
};

/* Both processes do this at once, a token apart. */
static inline void use_shared_locks(struct shared *shared)
{
    OK(pthread_rwlock_wrlock(&shared->rwlock));

    const int before = shared->written;

    sched_yield();
    shared->written = before + 1;
    OK(pthread_rwlock_unlock(&shared->rwlock));
    EQUAL(read_lock(&shared->rwlock), 0);
    OK(pthread_spin_lock(&shared->spinlock));
    shared->spun++;
    OK(pthread_spin_unlock(&shared->spinlock));
}

#endif
