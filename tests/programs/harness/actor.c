#include "programs/harness/actor.h"

#include <signal.h>
#include <sys/wait.h>

/* Microseconds of processor time: far more than it takes to reach a lock and queue for it. */
#define LONG_SPIN 1000

static void *act(void *argument)
{
    struct actor *actor = argument;

    actor->tid = current_tid();
    actor->result = actor->routine(actor->argument);
    actor->done = true;
    return NULL;
}

struct actor *start(int (*routine)(void *), void *argument)
{
    struct actor *actor = calloc(1, sizeof *actor);

    if (actor == NULL)
        abort();
    actor->routine = routine;
    actor->argument = argument;
    actor->thread = start_thread(act, actor);
    return actor;
}

int64_t cpu_time(pthread_t thread)
{
    struct timespec used = {0, 0};
    clockid_t clock = 0;

    if (pthread_getcpuclockid(thread, &clock) == 0)
        clock_gettime(clock, &used);
    return used.tv_sec * INT64_C(1000000) + used.tv_nsec / 1000;
}

bool waiters_spin(void)
{
    return getenv("WAITERS_SPIN") != NULL;
}

void await_blocked(struct actor *actor)
{
    WAIT_UNTIL(actor->tid != 0);

    const int64_t before = cpu_time(actor->thread);

    WAIT_UNTIL(actor->done || thread_sleeps(actor->tid) ||
               (waiters_spin() && cpu_time(actor->thread) > before + LONG_SPIN));
    EXPECT(!actor->done);
}

struct actor *start_blocked(int (*routine)(void *), void *argument)
{
    struct actor *actor = start(routine, argument);

    await_blocked(actor);
    return actor;
}

int finish(struct actor *actor)
{
    join_thread(actor->thread);

    const int result = actor->done ? actor->result : CANCELLED;

    free(actor);
    return result;
}

int elsewhere(int (*routine)(void *), void *argument)
{
    return finish(start(routine, argument));
}

void together(size_t count, int (*routine)(void *), void *argument)
{
    struct actor *actors[16];

    if (count > COUNT_OF(actors))
        abort();
    for (size_t i = 0; i < count; i++)
        actors[i] = start(routine, argument);
    for (size_t i = 0; i < count; i++)
        EQUAL(finish(actors[i]), 0);
}

static void *do_nothing(void *argument)
{
    return argument;
}

void become_threaded(void)
{
    join_thread(start_thread(do_nothing, NULL));
}

void reap(pid_t child)
{
    int status = -1;

    EXPECT(child > 0);
    EQUAL(waitpid(child, &status, 0), child);
    EQUAL(status, 0);
}

void handle(int signal_number, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler};

    EQUAL(sigaction(signal_number, &action, NULL), 0);
}

static void ignore(int signal_number)
{
    (void)signal_number;
}

void disturb(struct actor *actor)
{
    handle(SIGUSR2, ignore);
    pthread_kill(actor->thread, SIGUSR2);
}

__attribute__((noinline)) void scribble_on_stack(void)
{
    char rubbish[16384];

    memset(rubbish, 0xa5, sizeof rubbish);
    __asm__ volatile("" : : "r"(rubbish) : "memory");
}
