/* The implementation that comes after the recorder in the search order: a shim's, or glibc's. */
#ifndef CONCLOCK_PROF_NEXT_H
#define CONCLOCK_PROF_NEXT_H

#include "prof/recorder.h"

#include <threads.h>

#define ENTRY_POINT __attribute__((visibility("default")))

/* Ports older than glibc 2.3.2 also have a smaller condition variable, which is left to glibc. */
#if (defined(__x86_64__) && defined(__LP64__)) || defined(__i386__) || defined(__s390__) ||        \
    (defined(__powerpc__) && defined(__BIG_ENDIAN__)) || defined(__sparc__) || defined(__mips__)
#define CONDITION_VERSION "GLIBC_2.3.2"
#endif

struct next {
    int (*mutex_init)(pthread_mutex_t *, const pthread_mutexattr_t *);
    int (*mutex_destroy)(pthread_mutex_t *);
    int (*mutex_lock)(pthread_mutex_t *);
    int (*mutex_trylock)(pthread_mutex_t *);
    int (*mutex_timedlock)(pthread_mutex_t *, const struct timespec *);
    int (*mutex_clocklock)(pthread_mutex_t *, clockid_t, const struct timespec *);
    int (*mutex_unlock)(pthread_mutex_t *);
    int (*rwlock_init)(pthread_rwlock_t *, const pthread_rwlockattr_t *);
    int (*rwlock_destroy)(pthread_rwlock_t *);
    struct next_side {
        int (*lock)(pthread_rwlock_t *);
        int (*trylock)(pthread_rwlock_t *);
        int (*timedlock)(pthread_rwlock_t *, const struct timespec *);
        int (*clocklock)(pthread_rwlock_t *, clockid_t, const struct timespec *);
    } read, write;
    int (*rwlock_unlock)(pthread_rwlock_t *);
    int (*cond_wait)(pthread_cond_t *, pthread_mutex_t *);
    int (*cond_timedwait)(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);
    int (*cond_clockwait)(pthread_cond_t *, pthread_mutex_t *, clockid_t, const struct timespec *);
    int (*mtx_init)(mtx_t *, int);
    int (*dlclose)(void *);
};

extern struct next next_functions INTERNAL(next_functions);
extern _Atomic bool next_is_found INTERNAL(next_is_found);

void next_find(void) INTERNAL(next_find);

static inline const struct next *next(void)
{
    if (UNLIKELY(!atom_load(&next_is_found, ACQUIRE)))
        next_find();
    return &next_functions;
}

/* Does just what the program asked. */
int next_acquire(const struct acquisition *request) INTERNAL(next_acquire);
int next_wait(const struct condition_wait *request) INTERNAL(next_wait);

/*
 * Does as much of it as can be done without blocking. EBUSY from a request with any patience means
 * that next_acquire() would wait, or fail with EDEADLK; any other result is the program's answer.
 */
int next_attempt(const struct acquisition *request) INTERNAL(next_attempt);

static inline int next_release(void *lock, enum lock_kind kind)
{
    return kind == LOCK_MUTEX ? next()->mutex_unlock(lock) : next()->rwlock_unlock(lock);
}

#endif
