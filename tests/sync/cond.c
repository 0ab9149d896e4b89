#include "support/caller.h"
#include "support/suite.h"

#include <conclock.h>
#include <errno.h>
#include <sys/mman.h>

static conclock_mutex_t mutex = CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER;
static conclock_cond_t storage;
static conclock_cond_t *cond = &storage;
static atomic_int waits_begun;
static atomic_int unlock_in_cleanup = -1;

static void unlock_on_cancel(void *unused)
{
    (void)unused;
    unlock_in_cleanup = conclock_mutex_unlock(&mutex);
}

static int wait_once(void)
{
    volatile int result = 0;

    conclock_mutex_lock(&mutex);
    waits_begun++;
    pthread_cleanup_push(unlock_on_cancel, NULL);
    result = conclock_cond_wait(cond, &mutex);
    pthread_cleanup_pop(0);
    return result + conclock_mutex_unlock(&mutex);
}

static void start_waiters(struct caller *waiters, int count)
{
    for (int index = 0; index < count; index++) {
        const int before = waits_begun;

        start_call(&waiters[index], wait_once);
        WAIT_UNTIL(waits_begun > before);
        conclock_mutex_lock(&mutex);
        conclock_mutex_unlock(&mutex);
    }
}

START_TEST(a_signal_wakes_the_longest_waiter_and_no_other)
{
    struct caller waiters[3];

    conclock_cond_signal(cond);
    start_waiters(waiters, 3);
    ck_assert_int_eq(conclock_mutex_destroy(&mutex), EBUSY);
    for (int index = 0; index < 3; index++) {
        ck_assert(!waiters[index].returned);
        if (_i == 1)
            conclock_mutex_lock(&mutex);
        conclock_cond_signal(cond);
        if (_i == 1)
            conclock_mutex_unlock(&mutex);
        ck_assert_int_eq(finish_call(&waiters[index]), 0);
    }
    ck_assert_int_eq(conclock_mutex_destroy(&mutex), 0);
}
END_TEST

START_TEST(it_may_be_unmapped_right_after_a_broadcast)
{
    struct caller waiters[4];

    cond = mmap(NULL, sizeof *cond, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    start_waiters(waiters, 4);
    conclock_mutex_lock(&mutex);
    conclock_cond_signal(cond);
    conclock_cond_broadcast(cond);
    if (_i == 1)
        conclock_cond_destroy(cond);
    mprotect(cond, sizeof *cond, PROT_NONE);
    conclock_mutex_unlock(&mutex);
    for (int index = 0; index < 4; index++)
        ck_assert_int_eq(finish_call(&waiters[index]), 0);
}
END_TEST

START_TEST(a_cancelled_waiter_holds_the_mutex_and_swallows_no_signal)
{
    struct caller waiters[2];

    start_waiters(waiters, 2);
    WAIT_UNTIL(thread_sleeps(waiters[0].tid));
    /* The first is claimed, and cannot have its permit before the unlock. */
    conclock_mutex_lock(&mutex);
    conclock_cond_signal(cond);
    pthread_cancel(waiters[0].thread);
    conclock_mutex_unlock(&mutex);
    if (join_thread(waiters[0].thread) == PTHREAD_CANCELED)
        ck_assert_int_eq(unlock_in_cleanup, 0);
    else
        conclock_cond_signal(cond);
    ck_assert_int_eq(finish_call(&waiters[1]), 0);
}
END_TEST

START_TEST(a_wait_is_a_cancellation_point)
{
    struct caller waiter;

    start_waiters(&waiter, 1);
    pthread_cancel(waiter.thread);
    ck_assert_ptr_eq(join_thread(waiter.thread), PTHREAD_CANCELED);
    ck_assert_int_eq(unlock_in_cleanup, 0);
    ck_assert_int_eq(conclock_cond_destroy(cond), 0);
}
END_TEST

START_TEST(a_deadline_is_on_the_attributes_clock)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, 3000);
    pthread_condattr_t attributes;

    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    ck_assert_int_eq(conclock_cond_init(cond, &attributes), 0);
    conclock_mutex_lock(&mutex);
    ck_assert_int_eq(conclock_cond_timedwait(cond, &mutex, &deadline), ETIMEDOUT);

    const struct timespec now = deadline_in(CLOCK_MONOTONIC, 0);

    ck_assert(now.tv_sec > deadline.tv_sec || now.tv_nsec >= deadline.tv_nsec);
    ck_assert_int_eq(conclock_mutex_unlock(&mutex), 0);
}
END_TEST

START_TEST(misuse_gets_the_error_that_posix_names)
{
    pthread_condattr_t attributes;

    pthread_condattr_init(&attributes);
    pthread_condattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    ck_assert_int_eq(conclock_cond_init(cond, &attributes), ENOTSUP);
    ck_assert_int_eq(conclock_cond_wait(cond, &mutex), EPERM);
    conclock_mutex_lock(&mutex);
    ck_assert_int_eq(conclock_cond_timedwait(cond, &mutex, &(struct timespec){0, -1}), EINVAL);
    ck_assert_int_eq(conclock_cond_timedwait(cond, &mutex, NULL), EINVAL);
    ck_assert_int_eq(
        conclock_cond_clockwait(cond, &mutex, CLOCK_THREAD_CPUTIME_ID, &(struct timespec){0, 0}),
        EINVAL);
    ck_assert_int_eq(conclock_cond_timedwait(cond, &mutex, &(struct timespec){-1, 0}), ETIMEDOUT);
    ck_assert_int_eq(conclock_mutex_unlock(&mutex), 0);
    ck_assert_int_eq(conclock_cond_destroy(cond), 0);
}
END_TEST

enum {
    TOKENS = 2000
};

static conclock_cond_t emptied;
static int tokens;
static int taken;

/* Every token comes with one signal, so a swallowed signal leaves the producer waiting for ever. */
static void *take_tokens(void *impatient)
{
    conclock_mutex_lock(&mutex);
    while (taken < TOKENS) {
        const struct timespec soon = deadline_in(CLOCK_REALTIME, 20);

        if (tokens > 0) {
            tokens--;
            taken++;
            conclock_cond_signal(&emptied);
        } else if (impatient == NULL) {
            conclock_cond_wait(cond, &mutex);
        } else {
            while (taken < TOKENS && conclock_cond_timedwait(cond, &mutex, &soon) == ETIMEDOUT) {
                conclock_mutex_unlock(&mutex);
                usleep(1);
                conclock_mutex_lock(&mutex);
            }
        }
    }
    conclock_mutex_unlock(&mutex);
    conclock_cond_broadcast(cond);
    return NULL;
}

START_TEST(a_timeout_never_swallows_a_signal)
{
    pthread_t threads[4];

    for (int index = 0; index < 4; index++)
        threads[index] = start_thread(take_tokens, index < 2 ? &tokens : NULL);
    conclock_mutex_lock(&mutex);
    for (int made = 0; made < TOKENS; made++) {
        tokens++;
        conclock_cond_signal(cond);
        while (tokens > 0)
            conclock_cond_wait(&emptied, &mutex);
    }
    conclock_mutex_unlock(&mutex);
    for (int index = 0; index < 4; index++)
        join_thread(threads[index]);
    ck_assert_int_eq(taken, TOKENS);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("condition variable");
    TCase *tcase = add_case(suite, "condition variable");

    tcase_add_loop_test(tcase, a_signal_wakes_the_longest_waiter_and_no_other, 0, 2);
    tcase_add_loop_test(tcase, it_may_be_unmapped_right_after_a_broadcast, 0, 2);
    tcase_add_test(tcase, a_cancelled_waiter_holds_the_mutex_and_swallows_no_signal);
    tcase_add_test(tcase, a_wait_is_a_cancellation_point);
    tcase_add_test(tcase, a_deadline_is_on_the_attributes_clock);
    tcase_add_test(tcase, misuse_gets_the_error_that_posix_names);
    tcase_add_test(tcase, a_timeout_never_swallows_a_signal);
    return suite;
}
