/* No mutex or condition variable is used here: those may be what is on trial. */
#include "frame/team.h"

#include "frame/machine.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define STACK_BYTES ((size_t)512 * 1024)

struct member {
    struct worker worker;
    void (*body)(struct worker *worker);
    pthread_t thread;
    uint64_t finished;
};

struct stop_flag team_stop;

static sem_t arrived;
/* Closing the pipe's writing end releases every reader at once. */
static int gate[2];

static uint64_t read_clock(clockid_t clock)
{
    struct timespec time;

    clock_gettime(clock, &time);
    return (uint64_t)time.tv_sec * 1000000000U + (uint64_t)time.tv_nsec;
}

uint64_t team_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

static void raise_stop(int signal)
{
    (void)signal;
    atomic_store_explicit(&team_stop.raised, true, memory_order_relaxed);
}

/* A signal, and not a sleeping thread, because `solo` may have no second thread. */
static void stop_after(double seconds)
{
    const struct sigaction action = {.sa_handler = raise_stop, .sa_flags = SA_RESTART};
    const int64_t microseconds = (int64_t)(seconds * 1e6);
    const struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};

    atomic_store(&team_stop.raised, false);
    if (sigaction(SIGALRM, &action, NULL) != 0 || setitimer(ITIMER_REAL, &timer, NULL) != 0)
        trial_fail("cannot set a timer: %s", strerror(errno));
}

static void work(struct member *member)
{
    member->body(&member->worker);
    member->finished = team_now();
}

/*
 * Threads are pinned only until the start. Left to itself, the kernel may keep two new threads on
 * one CPU for the whole of a short run, and they would never contend.
 */
static void *wait_and_work(void *argument)
{
    struct member *member = argument;
    const cpu_set_t usable = machine_pin(member->worker.index);
    char nothing = 0;

    sem_post(&arrived);
    while (read(gate[0], &nothing, 1) < 0 && errno == EINTR)
        continue;
    machine_allow(&usable);
    work(member);
    return NULL;
}

static void gather_at_gate(struct member *members, uint32_t threads)
{
    pthread_attr_t attributes;

    if (pipe(gate) != 0 || sem_init(&arrived, 0, 0) != 0)
        trial_fail("cannot make the starting gate: %s", strerror(errno));
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (uint32_t i = 0; i < threads; i++) {
        const int error =
            pthread_create(&members[i].thread, &attributes, wait_and_work, &members[i]);

        if (error != 0)
            trial_fail("cannot start thread %u: %s", i + 1, strerror(error));
    }
    pthread_attr_destroy(&attributes);
    for (uint32_t waiting = 0; waiting < threads;)
        waiting += sem_wait(&arrived) == 0;
}

static void report_waits(struct histogram *waits, uint32_t count, struct result *result)
{
    for (uint32_t i = 1; i < count; i++)
        histogram_merge(waits, &waits[i]);
    if (waits->total == 0)
        return;
    result->figure[FIGURE_WAIT_90] = histogram_percentile(waits, 0.9) / 1e3;
    result->figure[FIGURE_WAIT_99] = histogram_percentile(waits, 0.99) / 1e3;
    result->figure[FIGURE_WAIT_999] = histogram_percentile(waits, 0.999) / 1e3;
    result->figure[FIGURE_WAIT_LONGEST] = (double)waits->largest / 1e3;
}

struct tally {
    uint64_t total, least, most, finished;
};

static struct tally add_up(const struct member *members, uint32_t count)
{
    struct tally tally = {.least = UINT64_MAX};

    for (uint32_t i = 0; i < count; i++) {
        const uint64_t operations = members[i].worker.operations;

        tally.total += operations;
        if (operations < tally.least)
            tally.least = operations;
        if (operations > tally.most)
            tally.most = operations;
        if (members[i].finished > tally.finished)
            tally.finished = members[i].finished;
    }
    return tally;
}

uint64_t team_run(const struct team *team, struct result *result)
{
    const uint32_t count = team->threads > 0 ? team->threads : 1;
    struct member *members = aligned_alloc(APART, count * sizeof *members);
    struct histogram *waits = team->times_waits ? calloc(count, sizeof *waits) : NULL;

    if (!members || (team->times_waits && !waits))
        trial_fail("out of memory");
    for (uint32_t i = 0; i < count; i++)
        members[i] = (struct member){
            .worker = {.shared = team->shared, .index = i, .waits = waits ? &waits[i] : NULL},
            .body = team->body,
        };
    gather_at_gate(members, team->threads);

    const uint64_t cpu_before = read_clock(CLOCK_PROCESS_CPUTIME_ID);
    const uint64_t started = team_now();

    stop_after(team->seconds);
    close(gate[1]);
    if (team->threads == 0)
        work(members);
    for (uint32_t i = 0; i < team->threads; i++)
        pthread_join(members[i].thread, NULL);

    const double cpu_time = (double)(read_clock(CLOCK_PROCESS_CPUTIME_ID) - cpu_before);
    const double until_joined = (double)(team_now() - started);
    const struct tally tally = add_up(members, count);
    const double elapsed = (double)(tally.finished - started);

    stop_after(0);
    if (isnan(result->figure[FIGURE_CPUS]) || !waits)
        result->figure[FIGURE_CPUS] = cpu_time / until_joined;
    if (waits) {
        report_waits(waits, count, result);
    } else {
        result->figure[FIGURE_SCORE] = (double)tally.total * 1e3 / elapsed;
        result->figure[FIGURE_SECONDS] = elapsed / 1e9;
        if (count > 1) {
            result->figure[FIGURE_LEAST_SHARE] = (double)tally.least * count / (double)tally.total;
            result->figure[FIGURE_MOST_SHARE] = (double)tally.most * count / (double)tally.total;
        }
    }
    close(gate[0]);
    sem_destroy(&arrived);
    free(waits);
    free(members);
    return tally.total;
}
