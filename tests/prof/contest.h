/* Makes one thread wait for another's lock, for certain. */
#ifndef TESTS_PROF_CONTEST_H
#define TESTS_PROF_CONTEST_H

#include "support/threads.h"

#define KEPT __attribute__((noinline))

/* Follows a call, to keep the compiler from making it a jump. */
#define NO_TAIL_CALL() __asm__ volatile("")

#define EXPECT(condition) ((condition) ? (void)0 : expectation_failed(#condition, __LINE__))

static inline void expectation_failed(const char *condition, int line)
{
    (void)fprintf(stderr, "line %d: not %s\n", line, condition);
    _exit(1);
}

struct rival {
    void (*routine)(void *lock);
    void *lock;
    pid_t tid;
    pthread_t thread;
};

static inline void *run_rival(void *argument)
{
    struct rival *rival = (struct rival *)argument;

    __atomic_store_n(&rival->tid, current_tid(), __ATOMIC_SEQ_CST);
    rival->routine(rival->lock);
    return NULL;
}

/* Returns when the rival has been blocked for at least this long. */
static KEPT __attribute__((unused)) void block(struct rival *rival, unsigned milliseconds)
{
    rival->tid = 0;
    rival->thread = start_thread(run_rival, rival);
    WAIT_UNTIL(thread_sleeps(__atomic_load_n(&rival->tid, __ATOMIC_SEQ_CST)));
    usleep(1000 * milliseconds);
}

static KEPT __attribute__((unused)) void wait_for_mutex(void *mutex)
{
    pthread_mutex_lock((pthread_mutex_t *)mutex); /* the waiter's line */
    pthread_mutex_unlock((pthread_mutex_t *)mutex);
}

/* Optimised, this ends in a jump to the unlock. */
static KEPT __attribute__((unused)) void hold_mutex(struct rival *rival, unsigned milliseconds)
{
    pthread_mutex_lock((pthread_mutex_t *)rival->lock);
    block(rival, milliseconds);
    pthread_mutex_unlock((pthread_mutex_t *)rival->lock);
}

static inline void contest(pthread_mutex_t *mutex, unsigned milliseconds)
{
    struct rival rival = {wait_for_mutex, mutex, 0, 0};

    hold_mutex(&rival, milliseconds);
    join_thread(rival.thread);
}

#endif
