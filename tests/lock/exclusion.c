/* That two threads never hold a lock at once, and that a plain flag lets them. */
#include "lock/suite.h"

enum {
    MOST_THREADS = 64
};

/* Not atomic, so that a lost update or ThreadSanitizer shows a missing order. */
static volatile long shared_count;
static pthread_barrier_t starting_line;

/* Mostly lock(), so that a line forms for the other two to meet. */
static bool take_somehow(int round)
{
    if (round % 8 == 7)
        return kind->try_lock(lock);
    if (round % 8 == 3) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, round % 100);
        const int result = kind->lock_until(lock, CLOCK_MONOTONIC, &soon);

        REQUIRE(result == 0 || result == ETIMEDOUT);
        return result == 0;
    }
    kind->lock(lock);
    return true;
}

static void *add_under_lock(void *unused)
{
    (void)unused;
    const int allocated = allocations();
    intptr_t added = 0;

    pthread_barrier_wait(&starting_line);
    errno = EDOM;
    for (struct budget budget = budget_of(200000); spend(&budget);) {
        if (!take_somehow(budget.rounds_left))
            continue;

        const long seen = shared_count;

        /* Now and then the holder loses its CPU, so that threads meet even if there is only one. */
        if (added++ % 4096 == 0)
            sched_yield();
        shared_count = seen + 1;
        kind->unlock(lock);
    }
    REQUIRE(errno == EDOM);
    REQUIRE(allocations() == allocated);
    return (void *)added;
}

void stress(int threads)
{
    pthread_t workers[MOST_THREADS];
    long added = 0;

    shared_count = 0;
    pthread_barrier_init(&starting_line, NULL, (unsigned)threads);
    for (int i = 0; i < threads; i++)
        workers[i] = start_thread(add_under_lock, NULL);
    for (int i = 0; i < threads; i++)
        added += (intptr_t)join_thread(workers[i]);
    pthread_barrier_destroy(&starting_line);
    REQUIRE(added > 0 && shared_count == added);
    REQUIRE(lock_is_free());
}

START_TEST(excludes_with_two_threads)
{
    set_up(_i);
    stress(2);
}
END_TEST

START_TEST(excludes_with_more_threads_than_cpus)
{
    const long threads = 4 * sysconf(_SC_NPROCESSORS_ONLN);

    set_up(_i);
    stress(threads < MOST_THREADS ? (int)threads : MOST_THREADS);
}
END_TEST

START_TEST(excludes_with_all_threads_on_one_cpu)
{
    set_up(_i);
    confine_to_one_cpu();
    stress(4);
}
END_TEST

/*
 * The interleaving that breaks a lock is "A looks, B takes it, A writes". To force it on any lock,
 * the lock's page is made read-only: A's first write faults, and its handler waits while B tries.
 */
static atomic_bool first_has_looked;
static atomic_bool second_has_tried;

static void wait_for_second(int number)
{
    (void)number;
    first_has_looked = true;
    WAIT_UNTIL(second_has_tried);
}

static void *try_first(void *unused)
{
    (void)unused;
    return (void *)(intptr_t)kind->try_lock(lock);
}

static int holders_after_forced_race(void)
{
    /* So that the first write is the one that takes the lock, and not one that sets it up. */
    REQUIRE(lock_is_free());
    on_signal(SIGSEGV, wait_for_second);
    allow_writes(lock, false);

    const pthread_t first = start_thread(try_first, NULL);

    WAIT_UNTIL(first_has_looked);
    allow_writes(lock, true);

    const bool second_holds = kind->try_lock(lock);

    second_has_tried = true;
    return second_holds + (join_thread(first) != NULL);
}

START_TEST(excludes_a_thread_stopped_between_its_look_and_its_write)
{
    set_up(_i);
    ck_assert_int_eq(holders_after_forced_race(), 1);
}
END_TEST

static bool plain_try_lock(void *flag)
{
    if (*(volatile bool *)flag)
        return false;
    *(volatile bool *)flag = true;
    return true;
}

static void plain_unlock(void *flag)
{
    *(volatile bool *)flag = false;
}

START_TEST(a_plain_flag_admits_both_threads)
{
    static const struct kind plain = {.try_lock = plain_try_lock, .unlock = plain_unlock};

    set_up(0);
    kind = &plain;
    ck_assert_int_eq(holders_after_forced_race(), 2);
}
END_TEST

void add_exclusion_tests(TCase *tcase, int row)
{
    add_if_promised(tcase, excludes_with_two_threads, row, 0);
    add_if_promised(tcase, excludes_with_more_threads_than_cpus, row, 0);
    add_if_promised(tcase, excludes_with_all_threads_on_one_cpu, row, 0);
    if (!UNDER_TSAN)
        add_if_promised(tcase, excludes_a_thread_stopped_between_its_look_and_its_write, row, 0);
}

void add_plain_flag_tests(TCase *tcase)
{
    if (!UNDER_TSAN)
        tcase_add_test(tcase, a_plain_flag_admits_both_threads);
}
