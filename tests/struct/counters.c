/* The exact and the sloppy counter, on this machine's CPUs. */
#include "struct/structures.h"

#include <signal.h>
#include <sys/time.h>

#define THREADS 8
#define ADDS 40000
#define THRESHOLD 16

static conclock_counter_t *counter;
static conclock_sloppy_t *sloppy;
static cpu_set_t usable;

START_TEST(counter_returns_each_new_value_and_wraps)
{
    counter = conclock_counter_create();
    ck_assert_int_eq(conclock_counter_get(counter), 0);
    ck_assert_int_eq(conclock_counter_decrement(counter), -1);
    ck_assert_int_eq(conclock_counter_add(counter, INT64_MAX), INT64_MAX - 1);
    ck_assert_int_eq(conclock_counter_increment(counter), INT64_MAX);
    ck_assert_int_eq(conclock_counter_increment(counter), INT64_MIN);
    conclock_counter_destroy(counter);
}
END_TEST

static void count_exactly(uint32_t thread)
{
    for (int count = 0; count < ADDS; count++)
        conclock_counter_add(counter, thread % 2 == 0 ? 3 : -1);
}

START_TEST(counter_loses_no_update)
{
    counter = conclock_counter_create();
    run_threads(THREADS, count_exactly);
    ck_assert_int_eq(conclock_counter_get(counter), (int64_t)THREADS * ADDS);
    conclock_counter_destroy(counter);
}
END_TEST

START_TEST(sloppy_refuses_a_threshold_below_one)
{
    ck_assert_ptr_null(conclock_sloppy_create(0));
    ck_assert_ptr_null(conclock_sloppy_create(-1));
    ck_assert_ptr_null(conclock_sloppy_create(INT64_MIN));
}
END_TEST

START_TEST(sloppy_follows_a_model_on_one_cpu)
{
    static const int64_t thresholds[] = {1, 5, 1024, INT64_MAX};
    const int64_t threshold = thresholds[_i];
    uint64_t random = 1;
    int64_t global = 0;
    int64_t local = 0;

    confine_to_one_cpu();
    sloppy = conclock_sloppy_create(threshold);
    for (int step = 0; step < 20000; step++) {
        const int64_t amount = (int64_t)random_below(&random, 41) - 20;

        conclock_sloppy_add(sloppy, amount);
        local += amount;
        if (llabs(local) >= threshold) {
            global += local;
            local = 0;
        }
        EXPECT(conclock_sloppy_read(sloppy) == global);
        EXPECT(conclock_sloppy_sum(sloppy) == global + local);
    }
    conclock_sloppy_destroy(sloppy);
}
END_TEST

static void move_to_a_random_cpu(uint64_t *random)
{
    uint32_t skip = random_below(random, (uint32_t)CPU_COUNT(&usable));
    cpu_set_t one;
    size_t cpu = 0;

    while (!CPU_ISSET(cpu, &usable) || skip-- > 0)
        cpu++;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    EXPECT(sched_setaffinity(0, sizeof one, &one) == 0);
}

static void count_while_migrating(uint32_t thread)
{
    uint64_t random = thread;

    for (int count = 0; count < ADDS; count++) {
        if (count % 4000 == 0)
            move_to_a_random_cpu(&random);
        conclock_sloppy_add(sloppy, thread % 2 == 0 ? 3 : -1);
    }
}

START_TEST(sloppy_made_on_one_cpu_is_right_on_all_of_them)
{
    ck_assert_int_eq(sched_getaffinity(0, sizeof usable, &usable), 0);
    confine_to_one_cpu();
    sloppy = conclock_sloppy_create(THRESHOLD);
    run_threads(THREADS, count_while_migrating);
    ck_assert_int_eq(conclock_sloppy_sum(sloppy), (int64_t)THREADS * ADDS);
    ck_assert_int_lt(llabs(conclock_sloppy_read(sloppy) - (int64_t)THREADS * ADDS),
                     (int64_t)CPU_COUNT(&usable) * THRESHOLD);
    conclock_sloppy_destroy(sloppy);
}
END_TEST

static _Atomic int64_t begun;
static _Atomic int64_t ended;

static void count_and_check(uint32_t thread)
{
    (void)thread;
    for (int count = 0; count < ADDS / 4; count++) {
        begun++;
        conclock_sloppy_add(sloppy, 1);

        const int64_t least = ++ended;
        const int64_t global = conclock_sloppy_read(sloppy);
        const int64_t sum = conclock_sloppy_sum(sloppy);
        const int64_t most = begun;

        EXPECT(least <= sum && sum <= most);
        EXPECT(least - (int64_t)CPU_COUNT(&usable) * THRESHOLD < global && global <= most);
    }
}

START_TEST(sloppy_keeps_its_bounds_while_threads_add)
{
    ck_assert_int_eq(sched_getaffinity(0, sizeof usable, &usable), 0);
    sloppy = conclock_sloppy_create(THRESHOLD);
    run_threads(THREADS, count_and_check);
    conclock_sloppy_destroy(sloppy);
}
END_TEST

static _Atomic int interruptions;

static void note_interruption(int number)
{
    (void)number;
    interruptions++;
}

START_TEST(sloppy_add_that_a_signal_interrupts_counts_once)
{
    const struct sigaction action = {.sa_handler = note_interruption, .sa_flags = SA_RESTART};
    const struct itimerval often = {{0, 200}, {0, 200}};
    const struct itimerval never = {{0, 0}, {0, 0}};
    int64_t adds = 0;

    sloppy = conclock_sloppy_create(INT64_MAX);
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &often, NULL);
    for (; interruptions < 200; adds++)
        conclock_sloppy_add(sloppy, 1);
    setitimer(ITIMER_REAL, &never, NULL);
    ck_assert_int_eq(conclock_sloppy_sum(sloppy), adds);
    conclock_sloppy_destroy(sloppy);
}
END_TEST

void add_counter_tests(TCase *tcase)
{
    tcase_add_test(tcase, counter_returns_each_new_value_and_wraps);
    tcase_add_test(tcase, counter_loses_no_update);
    tcase_add_test(tcase, sloppy_refuses_a_threshold_below_one);
    tcase_add_loop_test(tcase, sloppy_follows_a_model_on_one_cpu, 0, 4);
    tcase_add_test(tcase, sloppy_made_on_one_cpu_is_right_on_all_of_them);
    tcase_add_test(tcase, sloppy_keeps_its_bounds_while_threads_add);
    tcase_add_test(tcase, sloppy_add_that_a_signal_interrupts_counts_once);
}
