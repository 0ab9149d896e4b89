/* The sloppy counter. Of three threads on the model's two CPUs, the first and third share one. */
#include "scenario.h"

static conclock_sloppy_t *counter;

static void stay_away(void)
{
}

static void add_one(void)
{
    conclock_sloppy_add(counter, 1);
}

static void opposite_add_during_a_move(void)
{
    counter = conclock_sloppy_create(5);
    conclock_sloppy_add(counter, 4);
    spawn(stay_away);
    spawn(add_one);
    model_yield();
    conclock_sloppy_add(counter, -8);

    /* The total is -4, or -3 with the add that may be under way. */
    const int64_t seen = conclock_sloppy_read(counter);

    EXPECT(seen > -4 - 5 && seen < -3 + 5, "result: read %d", (int)seen);
    model_join();
    EXPECT(conclock_sloppy_sum(counter) == -3, "result: the sum is wrong");
    conclock_sloppy_destroy(counter);
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("sloppy", "opposite", opposite_add_during_a_move, 3);
}
