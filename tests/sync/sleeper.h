/* A thread that makes one blocking call, for a test that must act while it sleeps there. */
#ifndef TESTS_SYNC_SLEEPER_H
#define TESTS_SYNC_SLEEPER_H

#include "lock/rig.h"
#include "wait/waitq.h"

struct sleeper {
    int (*call)(void);
    pthread_t thread;
    _Atomic pid_t tid;
};

static inline void *run_sleeper(void *argument)
{
    struct sleeper *sleeper = argument;

    sleeper->tid = current_tid();
    return (void *)(intptr_t)sleeper->call();
}

/* Returns once the thread sleeps in the wait queue that `object` begins with. */
static inline void start_sleeper(struct sleeper *sleeper, int (*call)(void), const void *object)
{
    const struct waitq *queue = object;
    const struct waiter *before = queue->newest;

    sleeper->call = call;
    sleeper->tid = 0;
    sleeper->thread = start_thread(run_sleeper, sleeper);
    WAIT_UNTIL(queue->newest != before);
    WAIT_UNTIL(thread_sleeps(sleeper->tid));
}

static inline int finish_sleeper(const struct sleeper *sleeper)
{
    return (int)(intptr_t)join_thread(sleeper->thread);
}

static inline void run_threads(int count, void *(*routine)(void *))
{
    pthread_t threads[16];

    for (intptr_t i = 0; i < count; i++)
        threads[i] = start_thread(routine, (void *)i);
    for (int i = 0; i < count; i++)
        join_thread(threads[i]);
}

#endif
