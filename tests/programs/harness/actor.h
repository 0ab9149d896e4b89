/* Other threads and processes, and what they are doing. */
#ifndef TESTS_PROGRAMS_ACTOR_H
#define TESTS_PROGRAMS_ACTOR_H

#include "programs/harness/scenario.h"
#include "support/threads.h"

#include <stdatomic.h>

/* What finish() gives for a thread that was cancelled. */
#define CANCELLED (-1)

/* A thread that runs one routine. */
struct actor {
    pthread_t thread;
    int (*routine)(void *);
    void *argument;
    int result;
    _Atomic pid_t tid;
    _Atomic bool done;
};

struct actor *start(int (*routine)(void *), void *argument);

/* Whether the runner says that this shim's mutex waiters never sleep. */
bool waiters_spin(void);

/* Returns when the thread sleeps or, if waiters spin, has spun for a while. */
void await_blocked(struct actor *actor);

/* Starts a routine that must block, and returns when it has. */
struct actor *start_blocked(int (*routine)(void *), void *argument);

/* Joins and frees an actor, and gives its routine's result. */
int finish(struct actor *actor);

/* Runs a routine in another thread, and gives its result. */
int elsewhere(int (*routine)(void *), void *argument);

/* Runs a routine in several threads at once. Each must return zero. */
void together(size_t count, int (*routine)(void *), void *argument);

/* libc and the shims take short cuts until a process has started a thread. */
void become_threaded(void);

/* The processor time that a thread has used, in microseconds. */
int64_t cpu_time(pthread_t thread);

/* Waits for a child process, which must succeed. */
void reap(pid_t child);

/* Installs a signal handler, without SA_RESTART. */
void handle(int signal_number, void (*handler)(int));

/* Sends a signal whose handler does nothing, which ends any sleep in the kernel. */
void disturb(struct actor *actor);

/* Fills the stack below the caller with rubbish, to spoil whatever still points there. */
void scribble_on_stack(void);

#endif
