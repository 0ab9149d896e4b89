#include "lock/rig.h"

#include <conclock.h>

static conclock_sem_t *sem = &(conclock_sem_t){{0}};

static int value(void)
{
    int tokens = -1;

    REQUIRE(conclock_sem_getvalue(sem, &tokens) == 0);
    return tokens;
}

static int wait_for_token(void)
{
    return conclock_sem_wait(sem);
}

static void start_waiter(struct caller *waiter)
{
    start_queued_call(waiter, wait_for_token, sem);
}

START_TEST(tokens_are_counted)
{
    errno = EDOM;
    REQUIRE(conclock_sem_trywait(sem) == EAGAIN);
    REQUIRE(conclock_sem_init(sem, 0, 2) == 0);
    REQUIRE(conclock_sem_post(sem) == 0 && value() == 3);
    REQUIRE(conclock_sem_wait(sem) == 0);
    REQUIRE(conclock_sem_trywait(sem) == 0);
    REQUIRE(conclock_sem_timedwait(sem, &(struct timespec){0, 0}) == 0);
    REQUIRE(conclock_sem_trywait(sem) == EAGAIN && value() == 0);
    REQUIRE(errno == EDOM);
}
END_TEST

START_TEST(bad_arguments_change_nothing)
{
    const struct timespec good = deadline_in(CLOCK_MONOTONIC, AN_HOUR);

    ck_assert_int_eq(conclock_sem_init(sem, 0, CONCLOCK_SEM_VALUE_MAX), 0);
    ck_assert_int_eq(conclock_sem_init(sem, 0, CONCLOCK_SEM_VALUE_MAX + 1U), EINVAL);
    ck_assert_int_eq(conclock_sem_init(sem, 1, 0), ENOTSUP);
    ck_assert_int_eq(conclock_sem_post(sem), EOVERFLOW);
    ck_assert_int_eq(conclock_sem_timedwait(sem, NULL), EINVAL);
    ck_assert_int_eq(conclock_sem_timedwait(sem, &(struct timespec){0, 1000000000}), EINVAL);
    ck_assert_int_eq(conclock_sem_clockwait(sem, CLOCK_THREAD_CPUTIME_ID, &good), EINVAL);
    ck_assert_int_eq(value(), CONCLOCK_SEM_VALUE_MAX);
}
END_TEST

START_TEST(a_wait_ends_at_its_deadline)
{
    const struct timespec real = deadline_in(CLOCK_REALTIME, 2000);

    errno = EDOM;
    REQUIRE(conclock_sem_timedwait(sem, &real) == ETIMEDOUT);
    REQUIRE(microseconds_on(CLOCK_REALTIME) >=
            real.tv_sec * INT64_C(1000000) + real.tv_nsec / 1000);

    const struct timespec steady = deadline_in(CLOCK_MONOTONIC, 2000);

    REQUIRE(conclock_sem_clockwait(sem, CLOCK_MONOTONIC, &steady) == ETIMEDOUT);
    REQUIRE(conclock_sem_timedwait(sem, &(struct timespec){-1, 0}) == ETIMEDOUT);
    REQUIRE(errno == EDOM);
    ck_assert_int_eq(conclock_sem_destroy(sem), 0);
}
END_TEST

START_TEST(each_post_wakes_the_oldest_waiter)
{
    struct caller waiters[3];

    for (int i = 0; i < 3; i++)
        start_waiter(&waiters[i]);
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(conclock_sem_destroy(sem), EBUSY);
        ck_assert_int_eq(conclock_sem_post(sem), 0);
        ck_assert_int_eq(finish_call(&waiters[i]), 0);
        ck_assert_int_eq(value(), 0);
    }
    ck_assert_int_eq(conclock_sem_destroy(sem), 0);
}
END_TEST

static atomic_int holders;

static void *borrow_tokens(void *index)
{
    for (struct budget budget = budget_of(100000); spend(&budget);) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, budget.rounds_left % 64);

        if ((intptr_t)index % 2 == 0)
            REQUIRE(conclock_sem_wait(sem) == 0);
        else if (conclock_sem_clockwait(sem, CLOCK_MONOTONIC, &soon) != 0)
            continue;
        REQUIRE(++holders <= 2);
        if (budget.rounds_left % 4 == 0)
            usleep(1);
        holders--;
        REQUIRE(conclock_sem_post(sem) == 0);
    }
    return NULL;
}

START_TEST(timeouts_that_race_with_posts_neither_make_nor_lose_a_token)
{
    conclock_sem_init(sem, 0, 2);
    run_threads(8, borrow_tokens);
    ck_assert_int_eq(value(), 2);
}
END_TEST

static void *wait_and_unmap(void *page)
{
    REQUIRE(conclock_sem_wait(page) == 0);
    unmap_page(page);
    return NULL;
}

START_TEST(the_waiter_may_unmap_the_semaphore_at_once)
{
    if (_i == 1)
        confine_to_one_cpu();
    for (struct budget budget = budget_of(2000); spend(&budget);) {
        void *const page = map_page();
        const pthread_t waiter = start_thread(wait_and_unmap, page);

        usleep((useconds_t)(budget.rounds_left % 50));
        REQUIRE(conclock_sem_post(page) == 0);
        join_thread(waiter);
    }
}
END_TEST

static void *wait_when_cancelled(void *unused)
{
    pthread_cancel(pthread_self());
    conclock_sem_wait(sem);
    return unused;
}

START_TEST(a_pending_cancellation_acts_before_a_token_is_taken)
{
    conclock_sem_post(sem);
    ck_assert(join_thread(start_thread(wait_when_cancelled, NULL)) == PTHREAD_CANCELED);
    ck_assert_int_eq(value(), 1);
}
END_TEST

static bool cleaned_up;

static void clean_up(void *unused)
{
    (void)unused;
    _Alignas(16) char local = 0;
    const volatile uintptr_t address = (uintptr_t)&local;

    /* Some versions of musl misalign the stack of a thread that is cancelled in a raw sleep. */
    cleaned_up = address % 16 == 0;
}

static int wait_with_clean_up(void)
{
    pthread_cleanup_push(clean_up, NULL);
    wait_for_token();
    pthread_cleanup_pop(0);
    return 0;
}

START_TEST(a_cancelled_sleeper_leaves_the_queue)
{
    struct caller doomed;

    start_queued_call(&doomed, wait_with_clean_up, sem);
    pthread_cancel(doomed.thread);
    ck_assert(join_thread(doomed.thread) == PTHREAD_CANCELED);
    ck_assert(cleaned_up);
    ck_assert_int_eq(conclock_sem_destroy(sem), 0);
}
END_TEST

static void post_and_die(int number)
{
    (void)number;
    conclock_sem_post(sem);
    pthread_exit(PTHREAD_CANCELED);
}

START_TEST(a_sleeper_that_dies_after_being_chosen_passes_the_token_on)
{
    struct caller doomed;
    struct caller survivor;

    on_signal(SIGUSR1, post_and_die);
    start_waiter(&doomed);
    start_waiter(&survivor);
    pthread_kill(doomed.thread, SIGUSR1);
    ck_assert(join_thread(doomed.thread) == PTHREAD_CANCELED);
    ck_assert_int_eq(finish_call(&survivor), 0);
    ck_assert_int_eq(value(), 0);
}
END_TEST

static atomic_int posted;

static void post_in_handler(int number)
{
    (void)number;
    REQUIRE(conclock_sem_post(sem) == 0);
    posted++;
}

static atomic_bool stopping;

/* Most of its time outside the kernel is spent joining and leaving the queue, with the guard. */
static void *time_out_repeatedly(void *unused)
{
    while (!stopping) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, 1);

        if (conclock_sem_clockwait(sem, CLOCK_MONOTONIC, &soon) == 0)
            conclock_sem_post(sem);
    }
    return unused;
}

START_TEST(a_handler_may_post_while_its_thread_is_in_any_call)
{
    on_signal(SIGUSR1, post_in_handler);

    const pthread_t victim = start_thread(time_out_repeatedly, NULL);

    for (struct budget budget = budget_of(20000); spend(&budget);) {
        pthread_kill(victim, SIGUSR1);
        REQUIRE(conclock_sem_wait(sem) == 0);
    }
    stopping = true;
    join_thread(victim);
    ck_assert_int_gt(posted, 0);
    ck_assert_int_eq(value(), 0);
}
END_TEST

static void post_twice_at_fault(int number)
{
    allow_writes(sem, true);
    post_in_handler(number);
    post_in_handler(number);
}

/*
 * The semaphore straddles two pages, with its first word on a read-only one. A waiter writes that
 * word as it joins the queue, with the guard held, so that is where the handler runs.
 */
START_TEST(posts_that_interrupt_the_guards_holder_wake_a_waiter_each)
{
    struct caller waiters[2];

    sem = (conclock_sem_t *)(map_page_boundary() - sizeof(void *));
    start_waiter(&waiters[0]);
    start_waiter(&waiters[1]);
    on_signal(SIGSEGV, post_twice_at_fault);
    allow_writes(sem, false);
    while (posted == 0) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, 10000);

        if (conclock_sem_clockwait(sem, CLOCK_MONOTONIC, &soon) == 0)
            conclock_sem_post(sem);
    }
    ck_assert_int_eq(finish_call(&waiters[0]), 0);
    ck_assert_int_eq(finish_call(&waiters[1]), 0);
    ck_assert_int_eq(value(), 0);
}
END_TEST

static void post_and_wait(void)
{
    REQUIRE(conclock_sem_post(sem) == 0 && value() == 1);
    REQUIRE(conclock_sem_wait(sem) == 0);
    REQUIRE(conclock_sem_destroy(sem) == 0);
}

START_TEST(a_child_forgets_the_waiters)
{
    struct caller waiter;

    start_waiter(&waiter);
    ck_assert(succeeds_in_child(post_and_wait));
    conclock_sem_post(sem);
    ck_assert_int_eq(finish_call(&waiter), 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("sem");
    TCase *tcase = add_case(suite, "sem");

    tcase_add_test(tcase, tokens_are_counted);
    tcase_add_test(tcase, bad_arguments_change_nothing);
    tcase_add_test(tcase, a_wait_ends_at_its_deadline);
    tcase_add_test(tcase, each_post_wakes_the_oldest_waiter);
    tcase_add_test(tcase, timeouts_that_race_with_posts_neither_make_nor_lose_a_token);
    tcase_add_loop_test(tcase, the_waiter_may_unmap_the_semaphore_at_once, 0, 2);
    tcase_add_test(tcase, a_pending_cancellation_acts_before_a_token_is_taken);
    tcase_add_test(tcase, a_child_forgets_the_waiters);
    if (!UNDER_TSAN) {
        tcase_add_test(tcase, a_cancelled_sleeper_leaves_the_queue);
        tcase_add_test(tcase, a_sleeper_that_dies_after_being_chosen_passes_the_token_on);
        tcase_add_test(tcase, a_handler_may_post_while_its_thread_is_in_any_call);
        tcase_add_test(tcase, posts_that_interrupt_the_guards_holder_wake_a_waiter_each);
    }
    return suite;
}
