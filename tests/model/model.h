/*
 * What the model checker offers to the code that it runs: scenarios, and the stand-ins for libc.
 *
 * A scenario is a small threaded program. Its threads are coroutines, and every atomic access and
 * system call is a point at which the checker may run another. It is run again and again, from the
 * same memory, under different schedules. doc/correctness.md says how to read a failure.
 */
#ifndef MODEL_H
#define MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MODEL_API __attribute__((visibility("default")))

struct scenario {
    const char *subject;
    const char *name;
    /* The first thread. It starts the others and joins them. */
    void (*body)(const void *argument);
    const void *argument;
    /* Every schedule with this many disturbances or fewer is run. */
    int bound;
    /* Fruitless turns of a spin loop before its thread is set aside. Zero: enough to time out. */
    int patience;
};

/* Adds a copy of the scenario to the list. Called from constructors. */
MODEL_API void model_register(const struct scenario *scenario);

/* Ends the run as a failure. */
MODEL_API _Noreturn void model_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define EXPECT(condition, ...) ((condition) ? (void)0 : model_fail(__VA_ARGS__))

/* A scenario's book-keeping, which threads share without synchronizing and without racing. */
#define GHOST __attribute__((section("model_ghost")))

/* Threads. The first is number 0, and the rest are numbered as they start. */

MODEL_API int model_spawn(void (*body)(const void *argument), const void *argument);
/* For the first thread: waits for all the others. */
MODEL_API void model_join(void);
/* For the first thread: the others vanish, wherever they are, as in the child of a fork. */
MODEL_API void model_lose_other_threads(void);
MODEL_API _Noreturn void model_exit(void);
MODEL_API int model_self(void);

enum model_activity {
    MODEL_RUNNING,
    /* It has paused in a spin loop since it last changed anything. */
    MODEL_SPINNING,
    /* Asleep, with a timer and without one. */
    MODEL_NAPPING,
    MODEL_SLEEPING,
    MODEL_FINISHED,
};

MODEL_API enum model_activity model_activity(int thread);

/* Scheduling. */

/* A point at which another thread may run. */
MODEL_API void model_step(void);
/* The same, but to run another there is not a disturbance. */
MODEL_API void model_yield(void);
/* One turn of a spin loop. */
MODEL_API void model_relax(void);
/* Sets the caller aside until a ghost or an activity changes. It forgets all since the mark. */
MODEL_API void model_idle(uint64_t mark);
MODEL_API uint64_t model_mark(void);

/* Waits for a condition on ghosts and activities. It orders no memory. */
#define AWAIT(condition)                                                                           \
    for (const uint64_t mark = model_mark(); !(condition);)                                        \
    model_idle(mark)

/* A number below `count`. Each is tried, and none counts as a disturbance. */
MODEL_API int model_choose(int count);
/* False, or as a disturbance true. */
MODEL_API bool model_disturb(void);
/* At any one of the caller's points from now on, or at none, it runs `handler`. Null disarms. */
MODEL_API void model_interrupt_with(void (*handler)(void));

/* The kernel. */

#define MODEL_FOR_EVER UINT64_MAX

/* Virtual nanoseconds. Reading the clock moves it on: a little or, as a disturbance, a lot. */
MODEL_API uint64_t model_clock(void);
/* The same, without moving it. */
MODEL_API uint64_t model_now(void);
/* The caller computes for this long. */
MODEL_API void model_work(uint64_t nanoseconds);
/* These return 0 or an errno value. */
MODEL_API int model_futex_wait(const uint32_t *word, uint32_t expected, uint64_t deadline);
MODEL_API int model_futex_wake(const uint32_t *word, uint32_t count);
/* Any other system call. */
MODEL_API void model_system_call(const char *name);

/* Memory. */

/* Never returns the same address twice in a run, so every use after free is seen. */
MODEL_API void *model_allocate(size_t size);
MODEL_API void model_free(void *block);
MODEL_API size_t model_blocks_in_use(void);
MODEL_API void *model_thread_storage(void);
/* A plain access that the compiler did not instrument. */
MODEL_API void model_access(const void *address, size_t size, bool writes);

enum model_operation {
    MODEL_LOAD,
    MODEL_STORE,
    MODEL_EXCHANGE,
    MODEL_ADD,
    MODEL_SUBTRACT,
    MODEL_OR,
    MODEL_AND,
    MODEL_CAS,
};

/* Orders are the compiler's __ATOMIC_ numbers, and a site is "file:line". */
MODEL_API uint64_t model_atomic(enum model_operation operation, uintptr_t address, size_t size,
                                uint64_t operand, int order, const char *site);
MODEL_API bool model_cas(uintptr_t address, size_t size, void *expected, uint64_t value, bool weak,
                         int success, int failure, const char *site);
MODEL_API void model_fence(int order);
/* For the rest of the run, calls `watcher` as part of each atomic write to this address. */
MODEL_API void model_watch(const void *address, void (*watcher)(uint64_t old, uint64_t fresh));

/* Counting, for `explore --count`: each thread has a CPU, and nothing is checked or disturbed. */

/* How many threads the scenario is to start; zero when checking. */
MODEL_API int model_crowd(void);
/* Forgets what has been counted so far, which was the warm-up. */
MODEL_API void model_count_from_here(void);
MODEL_API void model_count_operation(void);

#endif
