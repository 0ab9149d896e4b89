#include "lock/rig.h"

#include <conclock.h>

static conclock_once_t once = CONCLOCK_ONCE_INIT;
static int runs;

static void count_run(void)
{
    runs++;
}

static int call_counter(void)
{
    return conclock_once(&once, count_run);
}

START_TEST(only_the_first_routine_runs)
{
    ck_assert_int_eq(conclock_once(&once, NULL), EINVAL);
    errno = EDOM;
    REQUIRE(call_counter() == 0 && call_counter() == 0);
    REQUIRE(errno == EDOM);
    ck_assert_int_eq(runs, 1);
}
END_TEST

static void count_run_slowly(void)
{
    usleep(1);
    runs++;
}

static void *race(void *unused)
{
    conclock_once(&once, count_run_slowly);
    REQUIRE(runs == 1);
    return unused;
}

START_TEST(racing_callers_all_see_the_one_run)
{
    for (struct budget budget = budget_of(1000); spend(&budget); runs = 0) {
        memset(&once, 0, sizeof once);
        run_threads(4, race);
    }
}
END_TEST

static atomic_bool started;
static atomic_bool may_finish;

static void dawdle(void)
{
    started = true;
    while (!may_finish) {
        pthread_testcancel();
        sched_yield();
    }
}

static void *call_dawdler(void *unused)
{
    conclock_once(&once, dawdle);
    return unused;
}

static pthread_t start_dawdler(void)
{
    const pthread_t thread = start_thread(call_dawdler, NULL);

    WAIT_UNTIL(started);
    return thread;
}

START_TEST(a_waiter_takes_over_from_a_cancelled_routine)
{
    const pthread_t first = start_dawdler();
    struct caller waiters[2];

    start_queued_call(&waiters[0], call_counter, &once);
    start_queued_call(&waiters[1], call_counter, &once);
    pthread_cancel(first);
    ck_assert(join_thread(first) == PTHREAD_CANCELED);
    ck_assert_int_eq(finish_call(&waiters[0]), 0);
    ck_assert_int_eq(finish_call(&waiters[1]), 0);
    ck_assert_int_eq(runs, 1);
}
END_TEST

static void expect_a_run(void)
{
    REQUIRE(call_counter() == 0 && runs == 1);
}

static void expect_no_run(void)
{
    REQUIRE(call_counter() == 0 && runs == 0);
}

START_TEST(a_child_runs_the_routine_only_if_it_had_not_finished)
{
    const pthread_t first = start_dawdler();
    struct caller waiter;

    start_queued_call(&waiter, call_counter, &once);
    ck_assert(succeeds_in_child(expect_a_run));
    may_finish = true;
    join_thread(first);
    finish_call(&waiter);
    ck_assert(succeeds_in_child(expect_no_run));
}
END_TEST

static pid_t child;

static void fork_here(void)
{
    child = fork();
}

START_TEST(a_routine_that_forks_finishes_in_both_processes)
{
    int status = -1;

    conclock_once(&once, fork_here);
    expect_no_run();
    if (child == 0)
        _exit(0);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("once");
    TCase *tcase = add_case(suite, "once");

    tcase_add_test(tcase, only_the_first_routine_runs);
    tcase_add_test(tcase, racing_callers_all_see_the_one_run);
    tcase_add_test(tcase, a_waiter_takes_over_from_a_cancelled_routine);
    tcase_add_test(tcase, a_child_runs_the_routine_only_if_it_had_not_finished);
    tcase_add_test(tcase, a_routine_that_forks_finishes_in_both_processes);
    return suite;
}
