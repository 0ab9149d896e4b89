/*
 * Who runs next.
 *
 * Undisturbed, a thread runs until it sleeps, ends or has spun in vain for long enough; any
 * runnable thread may follow; and a timer fires only when nothing else can happen. Each departure
 * from that is a disturbance: a preemption, an early timer, a spurious return from a futex.
 */
#include "engine.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Longer than any spin in the library that ends by itself. */
#define DEFAULT_PATIENCE 300
/* A thread that takes this many steps on end is polling for something. */
#define TIME_SLICE 20000
/* Timers and second chances for spinners, with no other thread able to run, that make a hang. */
#define MOST_STALLS 200
#define MOST_WORK 4000000
#define LOOP_STEPS 8

struct option {
    struct thread *thread;
    /* For a sleeper, what its futex call returns. */
    int result;
};

static struct slice {
    int steps;
    /* Until it has done something contested, to preempt it is the same as not to have run it. */
    bool has_effect;
    bool just_relaxed;
    /* The steps of the spin loop that it is in. */
    uintptr_t loop[LOOP_STEPS];
    int loop_length;
} slice;

static int stalls;
static uint64_t work;

void scheduler_reset(void)
{
    slice = (struct slice){0};
    stalls = 0;
    work = 0;
}

static _Noreturn void hang(const char *kind)
{
    static const char *const doing[] = {"runs", "spins", "waits", "sleeps"};
    char text[400] = "";

    for (int id = 0; id < run.thread_count; id++) {
        const struct thread *const thread = &run.threads[id];
        const size_t used = strlen(text);

        if (thread->state < JOINING)
            snprintf(text + used, sizeof text - used, "; T%d %s after %s", id, doing[thread->state],
                     thread->site);
    }
    model_fail("hang: %s%s", kind, text);
}

void schedule_count_work(void)
{
    if (++work > MOST_WORK && run.crowd == 0)
        hang("the run does not end");
}

static void resume(struct option option)
{
    struct thread *const from = run.self;
    struct thread *const to = option.thread;

    if (to->state == ASLEEP) {
        to->futex_result = option.result;
        if (option.result == ETIMEDOUT && to->deadline > run.now)
            run.now = to->deadline;
    }
    to->state = RUNNABLE;
    slice = (struct slice){0};
    run.self = to;
    if (to != from)
        fiber_switch(from->id, to->id);
}

/* The threads in this state, in turn from the one after the caller. */
static int list_threads(struct option *options, enum thread_state state)
{
    int count = 0;

    for (int turn = 1; turn <= run.thread_count; turn++) {
        const int id = run.self->id + turn;
        struct thread *const thread =
            &run.threads[id < run.thread_count ? id : id - run.thread_count];

        if (thread->state == state)
            options[count++] = (struct option){thread, 0};
    }
    return count;
}

/* Every way in which a sleep can end without a wake. */
static int list_early_returns(struct option *options)
{
    int count = 0;

    for (int id = 0; id < run.thread_count; id++) {
        struct thread *const thread = &run.threads[id];

        if (thread->state != ASLEEP)
            continue;
        options[count++] = (struct option){thread, id % 2 == 1 ? EINTR : 0};
        if (thread->deadline != MODEL_FOR_EVER)
            options[count++] = (struct option){thread, ETIMEDOUT};
    }
    return count;
}

static void visit(void)
{
    uint64_t state = mix(run.now, (uint64_t)run.self->id);

    for (int id = 0; id < run.thread_count; id++)
        state = mix(state, run.threads[id].history + run.threads[id].state);
    search_visit(state);
}

/* Nobody can run. Timers and spinners take turns, since either may be waiting for the other. */
static struct option end_stall(void)
{
    struct option spinners[MOST_CHECKED_THREADS];
    const bool spinning = list_threads(spinners, SET_ASIDE) > 0;
    struct thread *first = NULL;

    for (struct thread *thread = run.threads; thread < run.threads + run.thread_count; thread++)
        if (thread->state == ASLEEP &&
            thread->deadline < (first != NULL ? first->deadline : MODEL_FOR_EVER))
            first = thread;
    if (first == NULL && !spinning)
        hang("nobody is left to wake the others");
    if (++stalls > MOST_STALLS)
        hang("polling gets nowhere");
    return first == NULL || (spinning && stalls % 2 == 1) ? spinners[0]
                                                          : (struct option){first, ETIMEDOUT};
}

/* When counting, every thread has a CPU, and the one that is furthest behind goes next. */
static void run_in_parallel(void)
{
    struct thread *first = NULL;
    uint64_t earliest = MODEL_FOR_EVER;

    for (struct thread *thread = run.threads; thread < run.threads + run.thread_count; thread++) {
        const uint64_t time = thread->state == RUNNABLE ? thread->busy_until
                              : thread->state == ASLEEP ? thread->deadline
                                                        : MODEL_FOR_EVER;

        if (time < earliest) {
            earliest = time;
            first = thread;
        }
    }
    if (first == NULL)
        hang("nobody is left to wake the others");
    run.now = earliest > run.now ? earliest : run.now;
    first->busy_until = run.now;
    resume((struct option){first, ETIMEDOUT});
}

void schedule_wake_all(enum thread_state state)
{
    for (int id = 0; id < run.thread_count; id++)
        if (run.threads[id].state == state)
            run.threads[id].state = RUNNABLE;
}

void schedule_progress(void)
{
    run.self->spins = 0;
    slice.loop_length = 0;
    schedule_wake_all(SET_ASIDE);
}

void schedule_block(enum thread_state state)
{
    struct option options[3 * MOST_CHECKED_THREADS];

    if (state != IDLE)
        schedule_wake_all(IDLE);
    run.self->state = state;
    if (run.crowd != 0) {
        run_in_parallel();
        return;
    }
    atomics_drain();
    run.self->history = mix(run.self->history, state);
    visit();

    int count = list_threads(options, RUNNABLE);
    /* Spinners that could choose freely could pass the CPU between them for ever. */
    const int free = count == 0 || state == SET_ASIDE ? 1 : count;

    if (count == 0)
        options[count++] = end_stall();
    count += list_early_returns(options + count);
    resume(options[choose(count, free, true)]);
}

/* Whether a spin loop has taken this same step before, with nothing changed since. */
static bool repeats(uintptr_t step)
{
    if (run.self->spins == 0)
        return false;
    for (int i = 0; i < slice.loop_length; i++)
        if (slice.loop[i] == step)
            return true;
    if (slice.loop_length < LOOP_STEPS)
        slice.loop[slice.loop_length++] = step;
    return false;
}

static void offer_preemption(bool offered)
{
    struct option options[3 * MOST_CHECKED_THREADS];
    int count = 1;

    offered = offered && search_is_open();
    if (offered) {
        visit();
        /* The caller comes last in the list, and is option zero. */
        count += list_threads(options + 1, RUNNABLE) - 1;
        count += list_early_returns(options + count);
    }

    const int choice = choose(count, 1, offered);

    if (choice != 0) {
        TRACE("is preempted");
        resume(options[choice]);
    }
}

void schedule_point(const char *site, uintptr_t address, bool contested)
{
    struct thread *const self = run.self;

    schedule_count_work();
    if (!run.concurrent)
        return;
    if (run.crowd != 0) {
        self->site = site;
        run_in_parallel();
        return;
    }
    if (++slice.steps > TIME_SLICE)
        schedule_block(SET_ASIDE);

    const bool is_new = !repeats((uintptr_t)site ^ (address << 20));

    /* A replay knows nothing of what is contested, and needs the options at every point. */
    offer_preemption(run.tracing || (contested && is_new && slice.has_effect));
    if (self->interrupt != NULL && choose(2, 2, is_new) == 1) {
        void (*const handler)(void) = self->interrupt;

        TRACE("is interrupted");
        atomics_drain();
        self->interrupt = NULL;
        self->history = mix(self->history, (uintptr_t)handler);
        handler();
    }
    self->site = site;
    self->history = mix(self->history, (uintptr_t)site);
    slice.has_effect |= contested;
    slice.just_relaxed = false;
}

void model_step(void)
{
    schedule_point("a step of the scenario", (uintptr_t)__builtin_return_address(0), true);
}

void model_yield(void)
{
    if (run.concurrent)
        schedule_block(RUNNABLE);
}

void model_relax(void)
{
    const int patience = run.scenario->patience != 0 ? run.scenario->patience : DEFAULT_PATIENCE;

    schedule_count_work();
    if (run.crowd != 0) {
        traffic_pause();
    } else if (!slice.just_relaxed) {
        slice.just_relaxed = true;
        if (++run.self->spins == 1)
            schedule_wake_all(IDLE);
        if (run.self->spins % patience == 0) {
            TRACE("spins in vain");
            schedule_block(SET_ASIDE);
        }
    }
}

uint64_t model_mark(void)
{
    return run.self->history;
}

void model_idle(uint64_t mark)
{
    run.self->history = mark;
    schedule_block(IDLE);
    run.self->history = mark;
    slice.has_effect = true;
}

int model_choose(int count)
{
    if (run.self == NULL || run.crowd != 0)
        return 0;

    const int choice = choose(count, count, true);

    TRACE("takes option %d of %d", choice, count);
    run.self->history = mix(run.self->history, (uint64_t)choice);
    return choice;
}

bool model_disturb(void)
{
    if (!run.concurrent || run.crowd != 0 || choose(2, 1, true) == 0)
        return false;
    run.self->history = mix(run.self->history, UINT64_MAX);
    return true;
}

void model_interrupt_with(void (*handler)(void))
{
    if (run.self != NULL)
        run.self->interrupt = handler;
}
