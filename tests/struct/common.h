/* What the tests of the structures share. */
#ifndef TESTS_STRUCT_COMMON_H
#define TESTS_STRUCT_COMMON_H

#include "support/threads.h"

#include <errno.h>
#include <stdatomic.h>

#define LIST_POLICIES 3
#define MOST_THREADS 16

/* For loops and threads: ck_assert() writes to a file, under a lock, even when it passes. */
#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg("expected %s", #condition);                                               \
    } while (0)

static inline void *as_item(uint64_t number)
{
    return (void *)(uintptr_t)number; /* NOLINT(performance-no-int-to-ptr) */
}

static inline uint64_t as_number(const void *item)
{
    return (uintptr_t)item;
}

/* Any state will do as a seed. */
static inline uint32_t random_below(uint64_t *state, uint32_t limit)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state >> 32) * limit >> 32);
}

/* The end of a stress loop, for a machine that is too slow to reach its count. */
static inline struct timespec stress_deadline(void)
{
    return deadline_in(CLOCK_MONOTONIC, 400000);
}

static inline bool is_past(struct timespec deadline)
{
    const struct timespec now = deadline_in(CLOCK_MONOTONIC, 0);

    return now.tv_sec != deadline.tv_sec ? now.tv_sec > deadline.tv_sec
                                         : now.tv_nsec >= deadline.tv_nsec;
}

struct crew {
    void (*routine)(uint32_t thread);
    pthread_barrier_t start;
    _Atomic uint32_t numbers;
};

static inline void *crew_member(void *argument)
{
    struct crew *const crew = argument;

    pthread_barrier_wait(&crew->start);
    crew->routine(atomic_fetch_add_explicit(&crew->numbers, 1, memory_order_relaxed));
    return NULL;
}

/* Runs the routine in that many threads at once, numbered from zero, and waits for them. */
static inline void run_threads(uint32_t count, void (*routine)(uint32_t thread))
{
    struct crew crew = {.routine = routine};
    pthread_t threads[MOST_THREADS];

    pthread_barrier_init(&crew.start, NULL, count);
    for (uint32_t index = 0; index < count; index++)
        threads[index] = start_thread(crew_member, &crew);
    for (uint32_t index = 0; index < count; index++)
        join_thread(threads[index]);
    pthread_barrier_destroy(&crew.start);
}

/* A `release` function for destroy, which adds up the numbers that it is given. */
static inline uint64_t *released_sum(void)
{
    static uint64_t sum;

    return &sum;
}

static inline void release_number(void *item)
{
    *released_sum() += as_number(item);
}

#endif
