#include "support/suite.h"
#include "support/threads.h"

#include <conclock.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>

struct sleeper {
    _Atomic(conclock_thread_t) handle;
    _Atomic pid_t tid;
    atomic_bool returned;
};

static bool take_permit(void)
{
    const struct timespec past = {0, 0};

    return conclock_park_until(CLOCK_MONOTONIC, &past) == 0;
}

static void *park_once(void *argument)
{
    struct sleeper *sleeper = argument;

    sleeper->handle = conclock_self();
    sleeper->tid = current_tid();
    conclock_park();
    sleeper->returned = true;
    return NULL;
}

static void *unpark(void *thread)
{
    conclock_unpark(thread);
    return NULL;
}

START_TEST(unpark_before_park_leaves_one_permit)
{
    ck_assert(!take_permit());
    conclock_unpark(conclock_self());
    conclock_unpark(conclock_self());
    conclock_park();
    ck_assert(!take_permit());
}
END_TEST

START_TEST(unpark_between_setpark_and_park_is_kept)
{
    conclock_setpark();
    join_thread(start_thread(unpark, conclock_self()));
    ck_assert(take_permit());
}
END_TEST

START_TEST(setpark_discards_a_stale_permit)
{
    join_thread(start_thread(unpark, conclock_self()));
    conclock_setpark();
    ck_assert(!take_permit());
}
END_TEST

static atomic_int signals_handled;

static void count_signal(int number)
{
    (void)number;
    signals_handled++;
}

START_TEST(a_signal_does_not_end_a_park)
{
    struct sigaction action = {.sa_handler = count_signal};
    struct sleeper sleeper = {.tid = 0};

    sigaction(SIGUSR1, &action, NULL);
    pthread_t thread = start_thread(park_once, &sleeper);

    for (int sent = 1; sent <= 3; sent++) {
        WAIT_UNTIL(thread_sleeps(sleeper.tid) || sleeper.returned);
        pthread_kill(thread, SIGUSR1);
        WAIT_UNTIL(signals_handled == sent || sleeper.returned);
    }
    WAIT_UNTIL(thread_sleeps(sleeper.tid) || sleeper.returned);
    ck_assert(!sleeper.returned);
    conclock_unpark(sleeper.handle);
    join_thread(thread);
}
END_TEST

START_TEST(park_until_waits_for_its_deadline_and_keeps_errno)
{
    const clockid_t clock = _i == 0 ? CLOCK_MONOTONIC : CLOCK_REALTIME;
    const struct timespec deadline = deadline_in(clock, 2000);

    errno = EDOM;
    const int result = conclock_park_until(clock, &deadline);
    const int errno_after = errno;
    const struct timespec now = deadline_in(clock, 0);

    ck_assert_int_eq(result, ETIMEDOUT);
    ck_assert_int_eq(errno_after, EDOM);
    ck_assert(now.tv_sec > deadline.tv_sec ||
              (now.tv_sec == deadline.tv_sec && now.tv_nsec >= deadline.tv_nsec));
}
END_TEST

START_TEST(a_bad_deadline_leaves_the_permit)
{
    conclock_unpark(NULL);
    conclock_unpark(conclock_self());
    ck_assert_int_eq(conclock_park_until(CLOCK_MONOTONIC, NULL), EINVAL);
    ck_assert_int_eq(conclock_park_until(CLOCK_MONOTONIC, &(struct timespec){0, -1}), EINVAL);
    ck_assert_int_eq(conclock_park_until(CLOCK_REALTIME, &(struct timespec){0, 1000000000}),
                     EINVAL);
    ck_assert_int_eq(conclock_park_until(CLOCK_THREAD_CPUTIME_ID, &(struct timespec){0, 0}),
                     EINVAL);
    ck_assert(take_permit());
    ck_assert_int_eq(conclock_park_until(CLOCK_REALTIME, &(struct timespec){-1, 0}), ETIMEDOUT);
}
END_TEST

static conclock_twophase_t twophase;
static conclock_qlock_t qlock;
static _Atomic pid_t locker;
static atomic_int locks_passed;

static void *wait_for_both_locks(void *has_permit)
{
    if (has_permit != NULL)
        conclock_unpark(conclock_self());
    locker = current_tid();
    conclock_twophase_lock(&twophase);
    conclock_twophase_unlock(&twophase);
    locks_passed = 1;
    conclock_qlock_lock(&qlock);
    conclock_qlock_unlock(&qlock);
    return take_permit() ? &qlock : NULL;
}

START_TEST(a_wait_in_a_lock_neither_takes_nor_leaves_a_permit)
{
    void *has_permit = _i != 0 ? &qlock : NULL;

    conclock_twophase_lock(&twophase);
    conclock_qlock_lock(&qlock);
    pthread_t thread = start_thread(wait_for_both_locks, has_permit);

    WAIT_UNTIL(thread_sleeps(locker));
    conclock_twophase_unlock(&twophase);
    WAIT_UNTIL(locks_passed == 1 && thread_sleeps(locker));
    conclock_qlock_unlock(&qlock);
    ck_assert_ptr_eq(join_thread(thread), has_permit);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("park");
    TCase *tcase = add_case(suite, "park");

    tcase_add_test(tcase, unpark_before_park_leaves_one_permit);
    tcase_add_test(tcase, unpark_between_setpark_and_park_is_kept);
    tcase_add_test(tcase, setpark_discards_a_stale_permit);
    tcase_add_test(tcase, a_signal_does_not_end_a_park);
    tcase_add_loop_test(tcase, park_until_waits_for_its_deadline_and_keeps_errno, 0, 2);
    tcase_add_test(tcase, a_bad_deadline_leaves_the_permit);
    tcase_add_loop_test(tcase, a_wait_in_a_lock_neither_takes_nor_leaves_a_permit, 0, 2);
    return suite;
}
