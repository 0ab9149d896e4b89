/* The sloppy count, with the test choosing the CPU. */
#include "struct/simulated.h"
#include "struct/tally.h"

#define CPUS 4U

/* In place of the thread's `struct rseq`, whose second word is the CPU's number. */
static _Thread_local _Alignas(32) _Atomic uint32_t area[8];

static void use_restartable_sequences(void)
{
    percpu_area = (ptrdiff_t)((uintptr_t)area - (uintptr_t)pthread_self());
}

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
            const struct percpu_cell *const cell = &tally.locals[machine.cpu].cell;

            if (trace[step].adds[machine.cpu]) {
                tally_add(&tally, 1);
                adds++;
            }
            ck_assert_uint_eq(cell->value - cell->origin, trace[step].locals[machine.cpu]);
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

/* An add on CPU 0, in a thread of its own. */
struct adder {
    struct tally tally;
    int64_t amount;
    pthread_t thread;
    _Atomic(_Atomic uint32_t *) cpu;
    _Atomic bool returned;
};

static void *add_once(void *argument)
{
    struct adder *const adder = argument;

    adder->cpu = &area[1];
    tally_add(&adder->tally, (uint64_t)adder->amount);
    adder->returned = true;
    return NULL;
}

/* Starts the add while the local count, at 4 of 5, is closed as a preempted mover would leave it.
 */
static struct tally_local *add_during_a_move(struct adder *adder)
{
    tally_init(&adder->tally);
    ck_assert(tally_spread(&adder->tally, 5));
    tally_add(&adder->tally, 4);

    struct tally_local *const local = &adder->tally.locals[0];

    twophase_lock(&local->lock);
    local->cell.closed = 1;
    adder->thread = start_thread(add_once, adder);
    WAIT_UNTIL(adder->returned || local->lock.queue.flags != 0);
    ck_assert(!adder->returned);
    return local;
}

static void end_the_move(struct adder *adder, struct tally_local *local)
{
    local->cell.closed = 0;
    twophase_unlock(&local->lock);
    join_thread(adder->thread);
}

START_TEST(sloppy_add_of_the_other_sign_is_judged_after_a_move)
{
    static struct adder adder = {.amount = -8};

    if (_i == 1)
        use_restartable_sequences();

    struct tally_local *const local = add_during_a_move(&adder);

    adder.tally.global = 4;
    local->cell.origin = 4;
    end_the_move(&adder, local);
    ck_assert_int_eq((int64_t)tally_read(&adder.tally), -4);
    ck_assert_int_eq((int64_t)tally_sum(&adder.tally), -4);
    tally_destroy(&adder.tally);
}
END_TEST

#if PERCPU_RSEQ
START_TEST(sloppy_add_that_migrates_leaves_the_old_count_alone)
{
    static struct adder adder = {.amount = 3};

    use_restartable_sequences();

    struct tally_local *const local = add_during_a_move(&adder);

    *adder.cpu = 1;
    end_the_move(&adder, local);
    ck_assert(local->cell.value == 4 && local->cell.origin == 0 && local->cell.closed == 0);
    ck_assert_uint_eq(tally_read(&adder.tally), 3);
    ck_assert_uint_eq(tally_sum(&adder.tally), 7);
    tally_destroy(&adder.tally);
}
END_TEST

START_TEST(sloppy_counts_on_a_cpu_that_it_has_no_room_for)
{
    conclock_sloppy_t *const counter = conclock_sloppy_create(100);
    const uint32_t numbers[] = {machine.cpus - 1, machine.cpus, 4000, UINT32_MAX};

    use_restartable_sequences();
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
    tcase_add_loop_test(tcase, sloppy_add_of_the_other_sign_is_judged_after_a_move, 0,
                        1 + PERCPU_RSEQ);
#if PERCPU_RSEQ
    tcase_add_test(tcase, sloppy_add_that_migrates_leaves_the_old_count_alone);
    tcase_add_test(tcase, sloppy_counts_on_a_cpu_that_it_has_no_room_for);
#endif
}
