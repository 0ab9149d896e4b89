/* Making pthread objects, and the calls on them as routines for actors. */
#ifndef TESTS_PROGRAMS_OBJECTS_H
#define TESTS_PROGRAMS_OBJECTS_H

#include "programs/harness/actor.h"

/* In microseconds, for deadline_in(): one that is waited out, and one that never comes. */
#define SOON 300
#define NEVER INT64_C(3600000000)

/* The calling thread's limit for the routines named `soon`. It starts as SOON. */
extern _Thread_local int64_t patience;

/* Attributes, to be or-ed with a PTHREAD_MUTEX_* type or a PTHREAD_RWLOCK_PREFER_* kind. */
enum {
    SHARED = 1 << 8,
    ROBUST = 1 << 9,
    INHERIT = 1 << 10,
    PROTECT = 1 << 11,
    MONOTONIC = 1 << 12,
};

extern const int mutex_types[4];
extern const int rwlock_kinds[3];

void make_mutex(pthread_mutex_t *mutex, int attributes);
void make_cond(pthread_cond_t *cond, int attributes);
void make_rwlock(pthread_rwlock_t *rwlock, int attributes);

/* Now and then makes an idle mutex new again: its first wait may take another path than later ones.
 */
void renew_at_times(pthread_mutex_t *mutex);

/* Zeroed memory on pages of its own, which a child of fork shares. */
void *map_shared(size_t size);

/* Makes such a page fault. It stays reserved, so a late access cannot land in a newer mapping. */
void unmap(void *page);

/* Each gives the result of its call, and releases the lock if it got it. */
int mutex_lock(void *mutex);
int mutex_try(void *mutex);
int mutex_lock_soon(void *mutex);
int mutex_lock_timed(void *mutex);
int read_lock(void *rwlock);
int read_try(void *rwlock);
int read_lock_soon(void *rwlock);
int write_lock(void *rwlock);
int write_try(void *rwlock);
int write_lock_soon(void *rwlock);

int mutex_unlock(void *mutex);
int rwlock_unlock(void *rwlock);

/* Has waiters sleep on a free mutex, time out and be woken: it must still work in every way. */
void exercise_mutex(pthread_mutex_t *mutex);
void exercise_rwlock(pthread_rwlock_t *rwlock);

/* A counting semaphore, as programs build one. Zero is ready for use. */
struct monitor {
    pthread_mutex_t mutex;
    pthread_cond_t cond;
    int tokens;
    /* Changed with the mutex held. */
    _Atomic int waiters;
};

int take_token(void *monitor);
int give_token(void *monitor);

/* Starts a routine that counts itself in `waiters`; returns once it is in its condition wait. */
struct actor *start_waiter(int (*routine)(void *), struct monitor *monitor);

#endif
