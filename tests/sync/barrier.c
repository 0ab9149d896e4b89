#include "lock/rig.h"

#include <conclock.h>
#include <limits.h>

enum {
    THREADS = 5
};

static conclock_barrier_t *barrier = &(conclock_barrier_t){{0}};

static int arrive(void)
{
    return conclock_barrier_wait(barrier);
}

START_TEST(bad_arguments_change_nothing)
{
    pthread_barrierattr_t attributes;

    ck_assert_int_eq(arrive(), EINVAL);
    pthread_barrierattr_init(&attributes);
    ck_assert_int_eq(conclock_barrier_init(barrier, &attributes, 1), 0);
    ck_assert_int_eq(conclock_barrier_init(barrier, NULL, 0), EINVAL);
    ck_assert_int_eq(conclock_barrier_init(barrier, NULL, INT_MAX + 1U), EINVAL);
    pthread_barrierattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    ck_assert_int_eq(conclock_barrier_init(barrier, &attributes, 2), ENOTSUP);
    ck_assert_int_eq(arrive(), PTHREAD_BARRIER_SERIAL_THREAD);
    ck_assert_int_eq(conclock_barrier_destroy(barrier), 0);
    ck_assert_int_eq(arrive(), EINVAL);
}
END_TEST

/* Plain, so that ThreadSanitizer checks that the barrier orders them. */
static int rounds_done[THREADS];
static int serial_results;
static bool last_round;

static void *run_rounds(void *argument)
{
    const intptr_t self = (intptr_t)argument;
    struct budget budget = budget_of(5000);

    errno = EDOM;
    for (bool done = false; !done; arrive()) {
        rounds_done[self]++;
        if (self == 0)
            last_round = !spend(&budget);
        if (arrive() == CONCLOCK_BARRIER_SERIAL_THREAD)
            serial_results++;
        for (int i = 0; i < THREADS; i++)
            REQUIRE(rounds_done[i] == rounds_done[self]);
        done = last_round;
    }
    REQUIRE(errno == EDOM);
    return NULL;
}

START_TEST(rounds_do_not_mix_and_each_has_one_serial_thread)
{
    if (_i == 1)
        confine_to_one_cpu();
    conclock_barrier_init(barrier, NULL, THREADS);
    run_threads(THREADS, run_rounds);
    ck_assert_int_eq(serial_results, rounds_done[0]);
}
END_TEST

static atomic_int returned;

static void *arrive_and_unmap_if_first(void *unused)
{
    arrive();
    if (returned++ == 0) {
        REQUIRE(conclock_barrier_destroy(barrier) == 0);
        unmap_page(barrier);
    }
    return unused;
}

START_TEST(the_first_to_return_may_unmap_the_barrier)
{
    if (_i == 1)
        confine_to_one_cpu();
    for (struct budget budget = budget_of(1000); spend(&budget); returned = 0) {
        barrier = map_page();
        conclock_barrier_init(barrier, NULL, THREADS);
        run_threads(THREADS, arrive_and_unmap_if_first);
    }
}
END_TEST

static void destroy_in_child(void)
{
    REQUIRE(conclock_barrier_destroy(barrier) == 0);
}

START_TEST(a_waiter_stays_through_destroy_fork_and_cancellation)
{
    struct caller waiter;

    conclock_barrier_init(barrier, NULL, 2);
    start_queued_call(&waiter, arrive, barrier);
    ck_assert_int_eq(conclock_barrier_destroy(barrier), EBUSY);
    ck_assert(succeeds_in_child(destroy_in_child));
    pthread_cancel(waiter.thread);
    ck_assert_int_eq(arrive(), CONCLOCK_BARRIER_SERIAL_THREAD);
    ck_assert(join_thread(waiter.thread) == NULL);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("barrier");
    TCase *tcase = add_case(suite, "barrier");

    tcase_add_test(tcase, bad_arguments_change_nothing);
    tcase_add_loop_test(tcase, rounds_do_not_mix_and_each_has_one_serial_thread, 0, 2);
    tcase_add_loop_test(tcase, the_first_to_return_may_unmap_the_barrier, 0, 2);
    tcase_add_test(tcase, a_waiter_stays_through_destroy_fork_and_cancellation);
    return suite;
}
