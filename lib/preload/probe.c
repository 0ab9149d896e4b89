/*
 * Run by configure: the facts about glibc that no header states. The exit status is the number of
 * the first that fails.
 */
#include "preload/layout.h"

#include <string.h>

static bool is_forwarded(int (*set)(pthread_mutexattr_t *, int), int value)
{
    pthread_mutexattr_t attributes;
    pthread_mutex_t mutex;

    pthread_mutexattr_init(&attributes);
    set(&attributes, value);
    /* An emulator may lack the kernel's part, and then no such mutex can exist. */
    return pthread_mutex_init(&mutex, &attributes) != 0 || glibc_owns_mutex(&mutex);
}

static bool is_zero(const void *object, size_t size)
{
    static const uint8_t zeros[64];

    return memcmp(object, zeros, size) == 0;
}

static bool initialisers_are_known(void)
{
    static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    static pthread_rwlock_t lock = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
    static const pthread_cond_t cond = PTHREAD_COND_INITIALIZER;

    mutex.__data.__kind -= MUTEX_RECURSIVE;
    lock.__data.__flags -= RWLOCK_PREFER_WRITERS_STRICTLY;
    return is_zero(&mutex, sizeof(pthread_mutex_t)) && is_zero(&lock, sizeof lock) &&
           is_zero(&cond, sizeof(pthread_cond_t));
}

static bool shared_cond_is_marked(void)
{
    pthread_condattr_t attributes;
    pthread_cond_t cond;

    pthread_condattr_init(&attributes);
    pthread_condattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    return pthread_cond_init(&cond, &attributes) == 0 && glibc_owns_cond(&cond);
}

static bool shared_rwlock_is_marked(void)
{
    pthread_rwlockattr_t attributes;
    pthread_rwlock_t lock;

    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    return pthread_rwlock_init(&lock, &attributes) == 0 && glibc_owns_rwlock(&lock);
}

static bool spin_values_are_known(void)
{
    pthread_spinlock_t lock = 0;

    return pthread_spin_init(&lock, PTHREAD_PROCESS_SHARED) == 0 && lock == SPIN_FREE &&
           pthread_spin_lock(&lock) == 0 && lock == SPIN_HELD;
}

int main(void)
{
    const bool facts[] = {
        is_forwarded(pthread_mutexattr_setrobust, PTHREAD_MUTEX_ROBUST),
        is_forwarded(pthread_mutexattr_setpshared, PTHREAD_PROCESS_SHARED),
        is_forwarded(pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT),
        is_forwarded(pthread_mutexattr_setprotocol, PTHREAD_PRIO_PROTECT),
        initialisers_are_known(),
        shared_cond_is_marked(),
        shared_rwlock_is_marked(),
        spin_values_are_known(),
    };

    for (size_t fact = 0; fact < sizeof facts / sizeof *facts; fact++)
        if (!facts[fact])
            return (int)fact + 1;
    return 0;
}
