/*
 * Counts what would cost more on a bigger machine: system calls, and writes to a cache line of
 * which another thread has a copy. Each thread has its own CPU and a cache that never fills.
 *
 * The costs below only decide how the threads' steps interleave. No speed can be read from them.
 */
#include "engine.h"

#include <stdio.h>
#include <string.h>

/* Nanoseconds. */
#define HIT 2
#define MISS 60
#define PAUSE 20
#define SYSTEM_CALL 1000

#define LINE 64
#define TABLE_SIZE (1 << 19)
#define SET_WORDS ((MOST_THREADS + 63) / 64)

struct line {
    uintptr_t number;
    uint64_t run;
    /* The threads that have a copy. */
    uint64_t holders[SET_WORDS];
};

struct counts {
    uint64_t operations;
    uint64_t shared_writes;
    uint64_t read_misses;
    uint64_t system_calls;
};

static const int crowds[] = {2, 4, 16, 64, 256};
#define CROWDS (sizeof crowds / sizeof crowds[0])

static struct line lines[TABLE_SIZE];
static struct counts counts;

static struct line *find(uintptr_t number)
{
    for (size_t probes = 0; probes < TABLE_SIZE; probes++) {
        struct line *const line = &lines[(mix(number, 0) + probes) % TABLE_SIZE];

        if (line->run != run.number)
            *line = (struct line){.number = number, .run = run.number};
        if (line->number == number)
            return line;
    }
    model_fail("the run touches too much memory");
}

void traffic_access(uintptr_t address, bool writes)
{
    struct line *const line = find(address / LINE);
    const int word = run.self->id / 64;
    const uint64_t bit = UINT64_C(1) << (run.self->id % 64);
    const bool cached = (line->holders[word] & bit) != 0;
    bool shared = false;

    line->holders[word] &= ~bit;
    for (int i = 0; i < SET_WORDS; i++)
        shared |= line->holders[i] != 0;
    if (writes)
        memset(line->holders, 0, sizeof line->holders);
    line->holders[word] |= bit;
    counts.shared_writes += writes && shared;
    counts.read_misses += !writes && !cached && shared;
    run.self->busy_until += shared && (writes || !cached) ? MISS : HIT;
}

void traffic_system_call(void)
{
    counts.system_calls++;
    run.self->busy_until += SYSTEM_CALL;
}

void traffic_pause(void)
{
    run.self->busy_until += PAUSE;
}

int model_crowd(void)
{
    return run.crowd;
}

void model_count_from_here(void)
{
    counts = (struct counts){0};
}

void model_count_operation(void)
{
    counts.operations++;
}

void traffic_print_heading(void)
{
    printf("Shared writes / read misses / system calls, for each operation:\n\n| threads |");
    for (size_t i = 0; i < CROWDS; i++)
        printf(" %d |", crowds[i]);
    printf("\n|---|");
    for (size_t i = 0; i < CROWDS; i++)
        printf("---|");
    putchar('\n');
}

bool traffic_report(const struct scenario *scenario)
{
    printf("| %s |", scenario->name);
    for (size_t i = 0; i < CROWDS; i++) {
        run.crowd = crowds[i];
        if (!run_once(scenario)) {
            printf("\nfailure: %s\n", run.failure);
            return false;
        }

        const double operations = (double)counts.operations;

        printf(" %.2f / %.2f / %.2f |", (double)counts.shared_writes / operations,
               (double)counts.read_misses / operations, (double)counts.system_calls / operations);
    }
    putchar('\n');
    return true;
}
