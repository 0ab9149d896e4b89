/* Who gets the lock next, and what the others do meanwhile. */
#include "lock/suite.h"
#include "lock/ticket.h"

enum {
    WAITERS = 5
};

/* Every second waiter has the deadline. */
static void check_arrival_order(const struct timespec *deadline)
{
    struct contender waiters[WAITERS] = {{0}};

    kind->lock(lock);
    for (int i = 0; i < WAITERS; i++) {
        waiters[i].deadline = i % 2 == 0 ? deadline : NULL;
        start_contender(&waiters[i]);
    }
    kind->unlock(lock);

    /* A running thread that asks again at once goes to the back too. */
    struct contender again = {0};

    contend(&again);
    for (int i = 0; i < WAITERS; i++) {
        ck_assert_int_eq(finish_contender(&waiters[i]), 0);
        ck_assert_int_eq(waiters[i].turn, i);
    }
    ck_assert_int_eq(again.turn, WAITERS);
}

START_TEST(waiters_are_admitted_in_order_of_arrival)
{
    set_up(_i);
    check_arrival_order(NULL);
}
END_TEST

START_TEST(waiters_with_deadlines_keep_their_places)
{
    const struct timespec later = deadline_in(CLOCK_MONOTONIC, AN_HOUR);

    set_up(_i);
    check_arrival_order(&later);
}
END_TEST

static void set_numbers(uint32_t number)
{
    ((struct ticket *)lock)->next = number;
    ((struct ticket *)lock)->serving = number;
}

START_TEST(tickets_keep_their_order_and_exclude_as_the_numbers_wrap)
{
    set_up(_i);
    set_numbers(UINT32_MAX - 2);
    check_arrival_order(NULL);
    ck_assert_int_eq(((struct ticket *)lock)->serving, WAITERS - 1);
    set_numbers(UINT32_MAX);
    ck_assert(lock_is_free());
    set_numbers(UINT32_MAX - 3);
    stress(4);
}
END_TEST

START_TEST(a_waiter_that_times_out_strands_nobody)
{
    struct contender ahead = {0};
    struct contender behind = {0};

    set_up(_i);
    kind->lock(lock);
    start_contender(&ahead);

    const struct timespec soon = deadline_in(CLOCK_MONOTONIC, 10000);
    struct contender impatient = {.deadline = &soon};

    impatient.thread = start_thread(contend, &impatient);
    WAIT_UNTIL(impatient.tid != 0);
    behind.thread = start_thread(contend, &behind);
    ck_assert_int_eq(finish_contender(&impatient), ETIMEDOUT);
    kind->unlock(lock);
    finish_contender(&ahead);
    finish_contender(&behind);
    ck_assert(lock_is_free());
}
END_TEST

/* The release sweeps across the moment at which the waiter wakes up to leave. */
START_TEST(a_timeout_that_races_with_a_hand_off_loses_no_lock)
{
    set_up(_i);
    for (struct budget budget = budget_of(2000); spend(&budget);) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, 150);
        struct contender impatient = {.deadline = &soon};
        struct contender patient = {0};

        kind->lock(lock);
        impatient.thread = start_thread(contend, &impatient);
        patient.thread = start_thread(contend, &patient);
        busy_for(budget.rounds_left * 7 % 250);
        kind->unlock(lock);
        finish_contender(&impatient);
        finish_contender(&patient);
        REQUIRE(impatient.result == 0 || impatient.result == ETIMEDOUT);
        REQUIRE(kind->try_lock(lock));
        kind->unlock(lock);
    }
}
END_TEST

static struct timespec expiry;

static void outlast_deadline(int number)
{
    (void)number;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &expiry, NULL);
    usleep(10000);
    allow_writes(lock, true);
}

/*
 * Unlock is stopped between choosing the waiter and waking it, at its write to the queue's first
 * word, while the deadline passes. On a slow machine the deadline may come first: then try again.
 */
START_TEST(a_waiter_that_is_chosen_as_its_deadline_passes_gets_the_lock)
{
    set_up(_i);
    lock = map_page_boundary() - sizeof(void *);
    on_signal(SIGSEGV, outlast_deadline);
    for (int64_t patience = 10000;; patience *= 2) {
        struct contender waiter = {.deadline = &expiry};

        expiry = deadline_in(CLOCK_MONOTONIC, patience);
        kind->lock(lock);
        waiter.thread = start_thread(contend, &waiter);
        usleep((useconds_t)patience / 2);
        allow_writes(lock, false);
        kind->unlock(lock);
        allow_writes(lock, true);

        const int result = finish_contender(&waiter);

        ck_assert(lock_is_free());
        if (result == 0)
            break;
    }
}
END_TEST

static atomic_int signals_handled;

static void count_signal(int number)
{
    (void)number;
    signals_handled++;
}

/* Without SA_RESTART, so the kernel ends the sleep. */
START_TEST(a_signal_does_not_admit_a_sleeper)
{
    struct contender sleeper = {0};

    set_up(_i);
    on_signal(SIGUSR1, count_signal);
    kind->lock(lock);
    start_contender(&sleeper);
    pthread_kill(sleeper.thread, SIGUSR1);
    WAIT_UNTIL(signals_handled == 1 && thread_sleeps(sleeper.tid));
    ck_assert(!lock_is_free());
    kind->unlock(lock);
    ck_assert_int_eq(finish_contender(&sleeper), 0);
}
END_TEST

START_TEST(a_sleeper_uses_no_cpu)
{
    struct contender sleeper = {0};
    clockid_t clock = 0;

    set_up(_i);
    kind->lock(lock);
    start_contender(&sleeper);
    ck_assert_int_eq(pthread_getcpuclockid(sleeper.thread, &clock), 0);

    /* Until one quiet spell: a virtual machine can charge a thread for time that it never had. */
    for (int64_t used = INT64_MAX; used >= 1000;) {
        const int64_t before = microseconds_on(clock);

        usleep(100000);
        used = microseconds_on(clock) - before;
    }
    kind->unlock(lock);
    ck_assert_int_eq(finish_contender(&sleeper), 0);
}
END_TEST

void add_order_tests(TCase *tcase, int row)
{
    add_if_promised(tcase, waiters_are_admitted_in_order_of_arrival, row, FIFO);
    add_if_promised(tcase, waiters_with_deadlines_keep_their_places, row, FIFO_WITH_DEADLINES);
    add_if_promised(tcase, a_waiter_that_times_out_strands_nobody, row, 0);
    add_if_promised(tcase, a_timeout_that_races_with_a_hand_off_loses_no_lock, row, 0);
    add_if_promised(tcase, a_sleeper_uses_no_cpu, row, SLEEPS);
    if (!UNDER_TSAN)
        add_if_promised(tcase, a_signal_does_not_admit_a_sleeper, row, SLEEPS);
    if (!UNDER_TSAN && strcmp(kinds[row].name, "qlock") == 0)
        add_if_promised(tcase, a_waiter_that_is_chosen_as_its_deadline_passes_gets_the_lock, row,
                        0);
    if (strcmp(kinds[row].name, "ticket") == 0)
        add_if_promised(tcase, tickets_keep_their_order_and_exclude_as_the_numbers_wrap, row, 0);
}
