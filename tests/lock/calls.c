/* What each call returns. */
#include "lock/suite.h"

#include <sys/time.h>

static const clockid_t clocks[] = {CLOCK_MONOTONIC, CLOCK_REALTIME};

/* In another thread, because a lock that knows its owner answers the owner differently. */
static void run_while_held(void *(*routine)(void *))
{
    kind->lock(lock);
    join_thread(start_thread(routine, NULL));
    ck_assert(!lock_is_free());
    kind->unlock(lock);
    ck_assert(lock_is_free());
}

START_TEST(try_takes_only_a_free_lock)
{
    set_up(_i);
    ck_assert(kind->try_lock(lock));
    ck_assert(!kind->try_lock(lock));
    ck_assert(!lock_is_free());
    kind->unlock(lock);
    ck_assert(lock_is_free());
}
END_TEST

static void ignore(int number)
{
}

/* An interrupt between a load-linked and its store-conditional fails the store. */
START_TEST(try_never_fails_on_a_free_lock)
{
    const struct itimerval often = {{0, 200}, {0, 200}};

    set_up(_i);
    on_signal(SIGALRM, ignore);
    ck_assert_int_eq(setitimer(ITIMER_REAL, &often, NULL), 0);
    for (struct budget budget = budget_of(100000); spend(&budget); kind->unlock(lock))
        REQUIRE(kind->try_lock(lock));
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
}
END_TEST

START_TEST(a_free_lock_is_taken_after_the_deadline)
{
    set_up(_i);
    ck_assert_int_eq(kind->lock_until(lock, CLOCK_REALTIME, &(struct timespec){0, 0}), 0);
    ck_assert(!lock_is_free());
}
END_TEST

static void *time_out(void *unused)
{
    for (int i = 0; i < 2; i++) {
        const struct timespec soon = deadline_in(clocks[i], 2000);

        errno = EDOM;
        REQUIRE(kind->lock_until(lock, clocks[i], &soon) == ETIMEDOUT);
        REQUIRE(microseconds_on(clocks[i]) >= soon.tv_sec * INT64_C(1000000) + soon.tv_nsec / 1000);
        REQUIRE(kind->lock_until(lock, clocks[i], &(struct timespec){-1, 0}) == ETIMEDOUT);
        REQUIRE(errno == EDOM);
    }
    return unused;
}

START_TEST(a_wait_ends_at_its_deadline_and_no_sooner)
{
    set_up(_i);
    run_while_held(time_out);
}
END_TEST

static void *pass_bad_arguments(void *unused)
{
    const struct timespec good = deadline_in(CLOCK_MONOTONIC, AN_HOUR);

    errno = EDOM;
    REQUIRE(kind->lock_until(lock, CLOCK_PROCESS_CPUTIME_ID, &good) == EINVAL);
    REQUIRE(kind->lock_until(lock, CLOCK_MONOTONIC, NULL) == EINVAL);
    REQUIRE(kind->lock_until(lock, CLOCK_MONOTONIC, &(struct timespec){0, -1}) == EINVAL);
    REQUIRE(kind->lock_until(lock, CLOCK_REALTIME, &(struct timespec){0, 1000000000}) == EINVAL);
    REQUIRE(errno == EDOM);
    return unused;
}

START_TEST(a_bad_deadline_is_refused_and_changes_nothing)
{
    set_up(_i);
    run_while_held(pass_bad_arguments);
}
END_TEST

START_TEST(the_largest_deadline_does_not_overflow)
{
    const struct timespec largest = {(time_t)(UINT64_MAX >> (65 - 8 * sizeof(time_t))), 999999999};
    struct contender waiter = {.deadline = &largest};

    set_up(_i);
    kind->lock(lock);
    start_contender(&waiter);
    kind->unlock(lock);
    ck_assert_int_eq(finish_contender(&waiter), 0);
}
END_TEST

static void *unlock(void *unused)
{
    kind->unlock(lock);
    return unused;
}

START_TEST(another_thread_may_unlock)
{
    struct contender waiter = {0};

    set_up(_i);
    kind->lock(lock);
    start_contender(&waiter);
    join_thread(start_thread(unlock, NULL));
    finish_contender(&waiter);
    ck_assert(lock_is_free());
}
END_TEST

START_TEST(unlocking_a_free_lock_leaves_it_free)
{
    set_up(_i);
    for (int i = 0; i < 2; i++) {
        kind->unlock(lock);
        ck_assert(lock_is_free());
        kind->lock(lock);
        ck_assert(!lock_is_free());
        kind->unlock(lock);
    }
}
END_TEST

START_TEST(many_are_held_at_once_and_released_in_any_order)
{
    enum {
        MANY = 1000,
        STRIDE = 7
    };
    static any_lock_t locks[MANY];

    set_up(_i);
    for (int i = 0; i < MANY; i++)
        kind->lock(&locks[i]);
    for (int i = 0; i < MANY; i++) {
        REQUIRE(!kind->try_lock(&locks[i * STRIDE % MANY]));
        kind->unlock(&locks[i * STRIDE % MANY]);
    }
    for (int i = 0; i < MANY; i++)
        REQUIRE(kind->try_lock(&locks[i]));
}
END_TEST

void add_call_tests(TCase *tcase, int row)
{
    add_if_promised(tcase, try_takes_only_a_free_lock, row, 0);
    add_if_promised(tcase, try_never_fails_on_a_free_lock, row, 0);
    add_if_promised(tcase, a_free_lock_is_taken_after_the_deadline, row, 0);
    add_if_promised(tcase, a_wait_ends_at_its_deadline_and_no_sooner, row, 0);
    add_if_promised(tcase, a_bad_deadline_is_refused_and_changes_nothing, row, 0);
    add_if_promised(tcase, the_largest_deadline_does_not_overflow, row, 0);
    add_if_promised(tcase, many_are_held_at_once_and_released_in_any_order, row, 0);
    add_if_promised(tcase, another_thread_may_unlock, row, OWNERLESS);
    add_if_promised(tcase, unlocking_a_free_lock_leaves_it_free, row, OWNERLESS);
}
