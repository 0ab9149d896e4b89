/* The mutex's kinds and error codes. Exclusion is in the suite for all locks. */
#include "support/caller.h"
#include "support/suite.h"

#include "lock/mutex.h"

#include <conclock.h>

static conclock_mutex_t mutex;

/* Case 0 uses the attribute, case 1 the static initialiser. */
static void make(int which, int type, conclock_mutex_t initialiser)
{
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, type);
    if (which == 0)
        ck_assert_int_eq(conclock_mutex_init(&mutex, &attributes), 0);
    else
        mutex = initialiser;
}

static int unlock(void)
{
    return conclock_mutex_unlock(&mutex);
}

static int trylock(void)
{
    return conclock_mutex_trylock(&mutex);
}

static int timedlock(time_t seconds, long nanoseconds)
{
    return conclock_mutex_timedlock(&mutex, &(struct timespec){seconds, nanoseconds});
}

START_TEST(any_thread_may_unlock_a_normal_mutex)
{
    make(_i, PTHREAD_MUTEX_NORMAL, (conclock_mutex_t)CONCLOCK_MUTEX_INITIALIZER);
    ck_assert_int_eq(conclock_mutex_lock(&mutex), 0);
    ck_assert_int_eq(trylock(), EBUSY);
    ck_assert_int_eq(call_elsewhere(unlock), 0);
    ck_assert_int_eq(trylock(), 0);
}
END_TEST

START_TEST(a_recursive_mutex_counts_its_holds)
{
    make(_i, PTHREAD_MUTEX_RECURSIVE, (conclock_mutex_t)CONCLOCK_RECURSIVE_MUTEX_INITIALIZER);
    ck_assert_int_eq(conclock_mutex_lock(&mutex), 0);
    ck_assert_int_eq(trylock(), 0);
    ck_assert_int_eq(timedlock(0, 0), 0);
    for (int held = 3; held > 0; held--) {
        ck_assert_int_eq(call_elsewhere(trylock), EBUSY);
        ck_assert_int_eq(call_elsewhere(unlock), EPERM);
        ck_assert_int_eq(unlock(), 0);
    }
    ck_assert_int_eq(unlock(), EPERM);
    ck_assert_int_eq(call_elsewhere(trylock), 0);
}
END_TEST

START_TEST(recursion_overflows_with_eagain)
{
    mutex = (conclock_mutex_t)CONCLOCK_RECURSIVE_MUTEX_INITIALIZER;
    ck_assert_int_eq(trylock(), 0);
    ((struct mutex *)&mutex)->depth = UINT32_MAX;
    ck_assert_int_eq(conclock_mutex_lock(&mutex), EAGAIN);
    ck_assert_int_eq(trylock(), EAGAIN);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(trylock(), 0);
}
END_TEST

START_TEST(an_error_checking_mutex_refuses_misuse)
{
    make(_i, PTHREAD_MUTEX_ERRORCHECK, (conclock_mutex_t)CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER);
    ck_assert_int_eq(unlock(), EPERM);
    ck_assert_int_eq(conclock_mutex_lock(&mutex), 0);
    ck_assert_int_eq(conclock_mutex_lock(&mutex), EDEADLK);
    ck_assert_int_eq(timedlock(0, 0), EDEADLK);
    ck_assert_int_eq(trylock(), EBUSY);
    ck_assert_int_eq(call_elsewhere(unlock), EPERM);
    ck_assert_int_eq(unlock(), 0);
}
END_TEST

START_TEST(an_attribute_that_needs_the_kernel_is_refused)
{
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    if (_i == 0)
        pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    else if (_i == 1)
        pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    else
        pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    ck_assert_int_eq(trylock(), 0);
    ck_assert_int_eq(conclock_mutex_init(&mutex, &attributes), ENOTSUP);
    ck_assert_int_eq(trylock(), EBUSY);
}
END_TEST

START_TEST(a_bad_deadline_matters_only_to_a_caller_that_would_wait)
{
    ck_assert_int_eq(
        conclock_mutex_clocklock(&mutex, CLOCK_THREAD_CPUTIME_ID, &(struct timespec){0, 0}),
        EINVAL);
    ck_assert_int_eq(timedlock(0, -1), 0);
    ck_assert_int_eq(timedlock(0, -1), EINVAL);
    ck_assert_int_eq(timedlock(0, 1000000000), EINVAL);
    ck_assert_int_eq(conclock_mutex_timedlock(&mutex, NULL), EINVAL);
    ck_assert_int_eq(timedlock(-1, 0), ETIMEDOUT);
    ck_assert_int_eq(unlock(), 0);
}
END_TEST

START_TEST(only_a_free_mutex_is_destroyed)
{
    ck_assert_int_eq(trylock(), 0);
    ck_assert_int_eq(conclock_mutex_destroy(&mutex), EBUSY);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(conclock_mutex_destroy(&mutex), 0);
    ck_assert_int_eq(conclock_mutex_lock(&mutex), EINVAL);
    ck_assert_int_eq(trylock(), EINVAL);
    ck_assert_int_eq(unlock(), EINVAL);
    ck_assert_int_eq(conclock_mutex_init(&mutex, NULL), 0);
    ck_assert_int_eq(trylock(), 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("mutex");
    TCase *tcase = add_case(suite, "mutex");

    tcase_add_loop_test(tcase, any_thread_may_unlock_a_normal_mutex, 0, 2);
    tcase_add_loop_test(tcase, a_recursive_mutex_counts_its_holds, 0, 2);
    tcase_add_test(tcase, recursion_overflows_with_eagain);
    tcase_add_loop_test(tcase, an_error_checking_mutex_refuses_misuse, 0, 2);
    tcase_add_loop_test(tcase, an_attribute_that_needs_the_kernel_is_refused, 0, 3);
    tcase_add_test(tcase, a_bad_deadline_matters_only_to_a_caller_that_would_wait);
    tcase_add_test(tcase, only_a_free_mutex_is_destroyed);
    return suite;
}
