/* One call, made by a thread of its own, which a test can watch fall asleep. */
#ifndef TESTS_SUPPORT_CALLER_H
#define TESTS_SUPPORT_CALLER_H

#include "support/threads.h"

#include <stdatomic.h>

struct caller {
    int (*call)(void);
    pthread_t thread;
    _Atomic pid_t tid;
    atomic_bool returned;
    int result;
};

static inline void *run_caller(void *argument)
{
    struct caller *caller = argument;

    caller->tid = current_tid();
    caller->result = caller->call();
    caller->returned = true;
    return NULL;
}

/* Returns once the call has blocked or returned. */
static inline void start_call(struct caller *caller, int (*call)(void))
{
    memset(caller, 0, sizeof *caller);
    caller->call = call;
    caller->thread = start_thread(run_caller, caller);
    WAIT_UNTIL(caller->returned || thread_sleeps(caller->tid));
}

static inline int finish_call(struct caller *caller)
{
    join_thread(caller->thread);
    return caller->result;
}

static inline int call_elsewhere(int (*call)(void))
{
    struct caller caller = {.call = call};

    caller.thread = start_thread(run_caller, &caller);
    return finish_call(&caller);
}

#endif
