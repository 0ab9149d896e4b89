/* The clock and the futex. */
#include "engine.h"

#include <errno.h>

/* Nanoseconds that a reading takes, so that a timed spin ends in a few turns. */
#define TICK 4000
/* Longer than the library lets a waiter be overtaken. */
#define LEAP 2000000
/* When counting: from a wake until the sleeper runs. */
#define WAKE_LATENCY 5000

uint64_t model_now(void)
{
    if (run.self != NULL)
        run.self->history = mix(run.self->history, run.now);
    return run.now;
}

void model_work(uint64_t nanoseconds)
{
    if (run.crowd != 0) {
        run.self->busy_until += nanoseconds;
        model_step();
    } else {
        run.now += nanoseconds;
    }
}

uint64_t model_clock(void)
{
    if (run.crowd != 0) {
        model_work(20);
    } else if (model_disturb()) {
        TRACE("finds that %d us have passed", LEAP / 1000);
        run.now += LEAP;
    } else {
        run.now += TICK;
    }
    return model_now();
}

static void enter_kernel(const char *name, const uint32_t *word)
{
    if (run.crowd != 0) {
        traffic_system_call();
        schedule_point(name, 0, true);
        return;
    }

    struct cell *const cell = word != NULL ? shadow_cell((uintptr_t)word) : NULL;

    schedule_point(name, (uintptr_t)word, cell == NULL || shadow_contest(cell, true));
    atomics_drain();
    if (cell != NULL)
        shadow_observe(cell, true);
}

void model_system_call(const char *name)
{
    if (run.self == NULL)
        return;
    enter_kernel(name, NULL);
    TRACE("%s", name);
}

int model_futex_wait(const uint32_t *word, uint32_t expected, uint64_t deadline)
{
    struct thread *const self = run.self;
    const char *const site = self->site;

    enter_kernel("futex wait", word);
    self->site = site;
    if (run.crowd == 0)
        lifetime_check(shadow_cell((uintptr_t)word), (uintptr_t)word, true, "futex wait");
    if (*word != expected) {
        TRACE("futex wait %s: it has changed", trace_name((uintptr_t)word));
        return EAGAIN;
    }
    TRACE("futex wait %s: sleeps%s", trace_name((uintptr_t)word),
          deadline == MODEL_FOR_EVER ? "" : ", with a timer");
    self->futex = word;
    self->deadline = deadline;
    self->futex_result = 0;
    self->spins = 0;
    schedule_block(ASLEEP);
    self->history = mix(self->history, (uint64_t)self->futex_result);
    TRACE("%s", self->futex_result == ETIMEDOUT ? "times out"
                : self->futex_result == EINTR   ? "gets EINTR"
                : self->futex != NULL           ? "wakes spuriously"
                                                : "wakes");
    return self->futex_result;
}

int model_futex_wake(const uint32_t *word, uint32_t count)
{
    enter_kernel("futex wake", word);
    TRACE("futex wake %s", trace_name((uintptr_t)word));
    for (int id = 0; id < run.thread_count && count > 0; id++) {
        struct thread *const thread = &run.threads[id];

        if (thread->state == ASLEEP && thread->futex == word) {
            thread->state = RUNNABLE;
            thread->futex = NULL;
            thread->busy_until = run.now + WAKE_LATENCY;
            count--;
        }
    }
    return 0;
}
