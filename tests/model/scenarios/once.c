/* Once. */
#include "scenario.h"

static conclock_once_t once;
static int runs;

static void say_nothing(void)
{
}

static void routine(void)
{
    model_yield();
    pthread_testcancel();
    runs++;
}

static void call(const void *may_be_cancelled)
{
    if (may_be_cancelled != NULL)
        allow_cancellation(say_nothing);
    conclock_once(&once, routine);
    EXPECT(runs == 1, "result: the routine has completed %d times", runs);
}

static void runs_once(void)
{
    model_spawn(call, NULL);
    model_spawn(call, NULL);
    call(NULL);
    model_join();
}

static void cancelled_run_does_not_count(void)
{
    model_spawn(call, &once);
    model_spawn(call, NULL);
    model_spawn(call, NULL);
    model_join();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("once", "three", runs_once, 3);
    add("once", "cancel", cancelled_run_does_not_count, 2);
}
