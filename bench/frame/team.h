/* Starts threads together, stops them on time, and turns what they did into figures. */
#ifndef BENCH_FRAME_TEAM_H
#define BENCH_FRAME_TEAM_H

#include "frame/family.h"
#include "frame/histogram.h"

#include <stdatomic.h>

/* Two cache lines, because some processors fetch them in pairs. */
#define APART 128

struct worker {
    _Alignas(APART) void *shared;
    uint32_t index;
    uint64_t operations;     /* The body sets this before it returns. */
    struct histogram *waits; /* For nanoseconds. Null unless the team times its waits. */
};

struct team {
    /* 0 runs the body on the calling thread, so that the process never starts one. */
    uint32_t threads;
    /* Loops while team_is_running(), or does a fixed amount of work. */
    void (*body)(struct worker *worker);
    void *shared;
    /* When team_is_running() turns false. 0 for never. */
    double seconds;
    bool times_waits;
};

struct stop_flag {
    _Alignas(APART) atomic_bool raised;
};

extern struct stop_flag team_stop __attribute__((visibility("hidden")));

static inline bool team_is_running(void)
{
    return !atomic_load_explicit(&team_stop.raised, memory_order_relaxed);
}

/*
 * Runs the team and returns its total of operations. Sets the wait figures if it times its waits;
 * otherwise the score (millions of operations a second), the seconds, the CPUs and the shares.
 */
uint64_t team_run(const struct team *team, struct result *result);

/* Nanoseconds on the monotonic clock. */
uint64_t team_now(void);

/* xorshift64*. The state must not start at zero. */
static inline uint64_t team_random(uint64_t *state)
{
    *state ^= *state >> 12;
    *state ^= *state << 25;
    *state ^= *state >> 27;
    return *state * UINT64_C(0x2545f4914f6cdd1d);
}

static inline uint64_t team_seed(const struct worker *worker)
{
    return (worker->index + UINT64_C(1)) * UINT64_C(0x9e3779b97f4a7c15);
}

#endif
