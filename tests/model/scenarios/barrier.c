/* The barrier. */
#include "scenario.h"

#define THREADS 3
#define ROUNDS 2

static conclock_barrier_t *barrier;
static bool arrived[ROUNDS][THREADS];
static GHOST int serial_threads;

static void run_on_all(void (*body)(void))
{
    barrier = malloc(sizeof *barrier);
    conclock_barrier_init(barrier, NULL, THREADS);
    for (int thread = 1; thread < THREADS; thread++)
        spawn(body);
    body();
    model_join();
}

static void go_through_rounds(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        arrived[round][model_self()] = true;
        if (conclock_barrier_wait(barrier) == CONCLOCK_BARRIER_SERIAL_THREAD)
            serial_threads++;
        for (int thread = 0; thread < THREADS; thread++)
            EXPECT(arrived[round][thread], "result: round %d ended without T%d", round, thread);
    }
}

static void rounds_do_not_mix(void)
{
    run_on_all(go_through_rounds);
    EXPECT(serial_threads == ROUNDS, "result: %d serial threads", serial_threads);
}

static void wait_and_maybe_free(void)
{
    conclock_barrier_wait(barrier);
    if (model_self() != 1)
        return;
    if (model_choose(2) == 1)
        EXPECT(conclock_barrier_destroy(barrier) == 0, "result: busy after its last round");
    free(barrier);
}

static void any_waiter_frees(void)
{
    run_on_all(wait_and_maybe_free);
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("barrier", "rounds", rounds_do_not_mix, 2);
    add("barrier", "free", any_waiter_frees, 3);
}
