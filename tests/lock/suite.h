/* The one suite for all locks. Each test runs in a process of its own, on `kind` and `lock`. */
#ifndef TESTS_LOCK_SUITE_H
#define TESTS_LOCK_SUITE_H

#include "lock/kinds.h"
#include "lock/rig.h"

extern const struct kind *kind;
/* Zeroed, on a page of its own. */
extern void *lock;

/* Each adds the tests that apply to one row of `kinds`. */
void add_call_tests(TCase *tcase, int row);
void add_exclusion_tests(TCase *tcase, int row);
void add_lifetime_tests(TCase *tcase, int row);
void add_order_tests(TCase *tcase, int row);
void add_plain_flag_tests(TCase *tcase);

/* The test gets the row as `_i`, and starts by passing it to set_up(). */
void add_if_promised(TCase *tcase, const TTest *test, int row, unsigned promises);
void set_up(int row);

/* A thread that asks for the lock once, and releases it if it gets it. */
struct contender {
    /* On CLOCK_MONOTONIC. Null means lock(). */
    const struct timespec *deadline;
    /* If not null, runs in the thread first, and must call `contend`. */
    void *(*wrapper)(void *contender);
    pthread_t thread;
    _Atomic pid_t tid;
    int result;
    /* How many contenders held the lock before this one. */
    int turn;
};

void *contend(void *contender);

/* The lock must be held. Returns when the thread is waiting, as far as the lock lets that show. */
void start_contender(struct contender *contender);

/* Returns the result of its call. */
int finish_contender(struct contender *contender);

/* Tries the lock from another thread, and leaves it as it was. */
bool lock_is_free(void);

/* Has threads take the lock in every way, and checks that they never overlap. */
void stress(int threads);

/* How many times the calling thread has allocated; always 0 where that cannot be seen. */
int allocations(void);

#endif
