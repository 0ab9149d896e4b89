/*
 * What a recorder defines. The pthread and C11 entry points put each call in one of these forms,
 * and the recorder passes it on, through next.h, with its own work before and after.
 *
 * These are called before constructors, after thread-key destructors, from inside malloc and from
 * signal handlers. They must not allocate or change errno. They return what pthread would.
 */
#ifndef CONCLOCK_PROF_RECORDER_H
#define CONCLOCK_PROF_RECORDER_H

#include "prof/stack.h"

#include <pthread.h>

enum lock_kind {
    LOCK_MUTEX,
    LOCK_RWLOCK,
};

enum lock_access {
    ACCESS_MUTEX,
    ACCESS_READ,
    ACCESS_WRITE,
};

enum patience {
    PATIENCE_NONE,
    PATIENCE_ENDLESS,
    /* Until `deadline`, on the object's own clock. */
    PATIENCE_TIMED,
    /* Until `deadline`, on `clock`. */
    PATIENCE_CLOCKED,
};

/* The clock and the deadline are as the program gave them, valid or not. */
struct acquisition {
    struct caller caller;
    void *lock;
    enum lock_access access;
    enum patience patience;
    clockid_t clock;
    const struct timespec *deadline;
};

struct condition_wait {
    struct caller caller;
    pthread_cond_t *condition;
    pthread_mutex_t *mutex;
    enum patience patience;
    clockid_t clock;
    const struct timespec *deadline;
};

int recorder_acquire(const struct acquisition *request) INTERNAL(recorder_acquire);
int recorder_release(void *lock, enum lock_kind kind, struct caller caller)
    INTERNAL(recorder_release);

/* A cancellation point: next_wait() may leave through pthread_cleanup_push's handlers. */
int recorder_wait(const struct condition_wait *request) INTERNAL(recorder_wait);

/* These two only tell, just before the call is passed on. */
void recorder_init(void *lock, enum lock_kind kind, struct caller caller) INTERNAL(recorder_init);
void recorder_destroy(void *lock, enum lock_kind kind, struct caller caller)
    INTERNAL(recorder_destroy);

#endif
