/* The sloppy count, with the test choosing the CPU. */
#include "struct/simulated.h"
#include "struct/tally.h"

#define CPUS 4U

START_TEST(sloppy_follows_the_classic_trace)
{
    static const struct {
        bool adds[CPUS];
        uint64_t locals[CPUS];
        uint64_t global;
    } trace[] = {
        {{0, 0, 1, 1}, {0, 0, 1, 1}, 0},  {{1, 0, 1, 0}, {1, 0, 2, 1}, 0},
        {{1, 0, 1, 0}, {2, 0, 3, 1}, 0},  {{1, 0, 0, 1}, {3, 0, 3, 2}, 0},
        {{1, 1, 0, 1}, {4, 1, 3, 3}, 0},  {{1, 0, 0, 1}, {0, 1, 3, 4}, 5},
        {{0, 1, 1, 1}, {0, 2, 4, 0}, 10},
    };
    static struct tally tally;
    uint64_t adds = 0;

    machine.cpus = CPUS;
    tally_init(&tally);
    ck_assert(tally_spread(&tally, 5));
    for (size_t step = 0; step < sizeof trace / sizeof *trace; step++) {
        for (machine.cpu = 0; machine.cpu < CPUS; machine.cpu++) {
            const struct tally_local *const local = &tally.locals[machine.cpu];

            if (trace[step].adds[machine.cpu]) {
                tally_add(&tally, 1);
                adds++;
            }
            ck_assert_uint_eq(local->added - local->moved, trace[step].locals[machine.cpu]);
        }
        ck_assert_uint_eq(tally_read(&tally), trace[step].global);
        ck_assert_uint_eq(tally_sum(&tally), adds);
    }
    tally_destroy(&tally);
}
END_TEST

START_TEST(sloppy_keeps_its_bound_on_many_cpus)
{
    uint64_t random = 1;
    int64_t total = 0;

    machine.cpus = 256;

    conclock_sloppy_t *const counter = conclock_sloppy_create(8);

    for (int step = 0; step < 20000; step++) {
        const int64_t amount = (int64_t)random_below(&random, 8) - (step < 10000 ? 2 : 5);

        machine.cpu = random_below(&random, machine.cpus);
        conclock_sloppy_add(counter, amount);
        total += amount;
        EXPECT(llabs(conclock_sloppy_read(counter) - total) < INT64_C(256) * 8);
    }
    ck_assert_int_eq(conclock_sloppy_sum(counter), total);
    conclock_sloppy_destroy(counter);
}
END_TEST

#if PERCPU_RSEQ
START_TEST(sloppy_counts_on_a_cpu_that_it_has_no_room_for)
{
    /* In place of the thread's `struct rseq`, whose second word is the CPU's number. */
    static _Thread_local _Alignas(32) volatile uint32_t area[8];
    conclock_sloppy_t *const counter = conclock_sloppy_create(100);
    const uint32_t numbers[] = {machine.cpus - 1, machine.cpus, 4000, UINT32_MAX};

    percpu_area = (ptrdiff_t)((uintptr_t)area - (uintptr_t)pthread_self());
    for (size_t index = 0; index < sizeof numbers / sizeof *numbers; index++) {
        area[1] = numbers[index];
        conclock_sloppy_add(counter, 1);
    }
    ck_assert_int_eq(conclock_sloppy_read(counter), 3);
    ck_assert_int_eq(conclock_sloppy_sum(counter), 4);
    conclock_sloppy_destroy(counter);
}
END_TEST
#endif

void add_cpu_tests(TCase *tcase)
{
    tcase_add_test(tcase, sloppy_follows_the_classic_trace);
    tcase_add_test(tcase, sloppy_keeps_its_bound_on_many_cpus);
#if PERCPU_RSEQ
    tcase_add_test(tcase, sloppy_counts_on_a_cpu_that_it_has_no_room_for);
#endif
}
