/* One run of a scenario, and the beginning and end of its threads. */
#include "engine.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Far enough from zero that a deadline in the past is still positive. */
#define FIRST_TIME UINT64_C(1000000000000)

struct run run;

static void start_thread(void)
{
    run.self->body(run.self->argument);
    model_exit();
}

static void crash(int number)
{
    if (run.self == NULL)
        die("%s", strsignal(number));
    model_fail("crash: %s", strsignal(number));
}

void threads_setup(void)
{
    static char spare_stack[1 << 17];
    const stack_t stack = {.ss_sp = spare_stack, .ss_size = sizeof spare_stack};
    const struct sigaction action = {.sa_handler = crash, .sa_flags = SA_ONSTACK | SA_NODEFER};
    static const int faults[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP, SIGABRT};

    fiber_setup(start_thread);
    lifetime_setup();
    sigaltstack(&stack, NULL);
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++)
        sigaction(faults[i], &action, NULL);
}

int model_spawn(void (*body)(const void *argument), const void *argument)
{
    const int id = run.thread_count++;
    struct thread *const parent = run.self;

    if (id >= (run.crowd != 0 ? MOST_THREADS : MOST_CHECKED_THREADS))
        die("%s starts too many threads", run.scenario->name);

    struct thread *const thread = &run.threads[id];

    *thread = (struct thread){.id = id, .body = body, .argument = argument, .site = "its start"};
    thread->busy_until = run.now;
    run.unfinished++;
    run.concurrent = parent != NULL;
    if (run.crowd == 0) {
        if (parent != NULL) {
            atomics_drain();
            thread->history = mix(parent->history, (uint64_t)id);
            thread->clock = parent->clock;
            parent->clock.epoch[parent->id]++;
        }
        thread->clock.epoch[id] = 1;
        atomics_reset(id);
    }
    subject_reset_storage(id);
    lifetime_reset(id);
    fiber_rewind(id);
    return id;
}

void model_exit(void)
{
    TRACE("ends");
    if (run.self->id == 0) {
        EXPECT(run.unfinished == 1, "the first thread did not join the others");
        run_stop();
    }
    if (--run.unfinished == 1)
        schedule_wake_all(JOINING);
    schedule_block(FINISHED);
    die("a finished thread ran");
}

void model_join(void)
{
    if (run.unfinished > 1)
        schedule_block(JOINING);
    run.concurrent = false;
    if (run.crowd != 0)
        return;
    for (int id = 1; id < run.thread_count; id++) {
        clock_join(&run.self->clock, &run.threads[id].clock);
        atomics_reset(id);
    }
}

void model_lose_other_threads(void)
{
    TRACE("forks, and goes on as the child");
    for (int id = 1; id < run.thread_count; id++)
        run.threads[id].state = FINISHED;
    run.unfinished = 1;
    model_join();
}

int model_self(void)
{
    return run.self != NULL ? run.self->id : 0;
}

enum model_activity model_activity(int thread)
{
    const struct thread *const other = &run.threads[thread];
    enum model_activity activity = other->spins > 0 ? MODEL_SPINNING : MODEL_RUNNING;

    if (other->state == FINISHED)
        activity = MODEL_FINISHED;
    else if (other->state == ASLEEP)
        activity = other->deadline == MODEL_FOR_EVER ? MODEL_SLEEPING : MODEL_NAPPING;
    run.self->history = mix(run.self->history, activity);
    return activity;
}

void model_fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(run.failure, sizeof run.failure, format, arguments);
    va_end(arguments);
    if (run.self == NULL)
        die("%s", run.failure);
    TRACE("FAILS");
    run_stop();
}

void run_stop(void)
{
    const int id = run.self->id;

    run.self = NULL;
    run.concurrent = false;
    fiber_switch(id, -1);
    die("a stopped run went on");
}

bool run_once(const struct scenario *scenario)
{
    run.scenario = scenario;
    run.thread_count = 0;
    run.unfinished = 0;
    run.now = FIRST_TIME;
    run.number++;
    run.failure[0] = '\0';
    subject_reset();
    scheduler_reset();
    run.self = &run.threads[model_spawn(scenario->body, scenario->argument)];
    fiber_switch(-1, 0);
    return run.failure[0] == '\0';
}
