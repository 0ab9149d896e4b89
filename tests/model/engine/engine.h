/* What the parts of the model checker share. */
#ifndef MODEL_ENGINE_H
#define MODEL_ENGINE_H

#include "model/model.h"

/* Counting runs up to 256 threads beside the first; checking, far fewer. */
#define MOST_THREADS 257
#define MOST_CHECKED_THREADS 8

/* Stacks, thread storage and heaps are at fixed addresses, because the library hashes addresses. */
#define STACKS UINT64_C(0x2000000000)
#define STACK_SIZE (UINT64_C(1) << 17)
#define STORAGE UINT64_C(0x2100000000)
#define STORAGE_SIZE (UINT64_C(1) << 14)
#define HEAPS UINT64_C(0x2200000000)
#define HEAP_SIZE (UINT64_C(1) << 23)

/* For each thread, the last of its epochs that happens before here. A release ends an epoch. */
struct clock {
    uint32_t epoch[MOST_CHECKED_THREADS];
};

enum thread_state {
    RUNNABLE,
    /* Until another thread changes shared memory. */
    SET_ASIDE,
    /* Until a ghost or an activity changes. */
    IDLE,
    ASLEEP,
    JOINING,
    FINISHED,
};

struct thread {
    int id;
    enum thread_state state;
    void (*body)(const void *argument);
    const void *argument;
    void (*interrupt)(void);
    /* A hash of all that it has done and seen, which fixes its registers and its stack. */
    uint64_t history;
    const char *site;
    int spins;
    /* While ASLEEP: on what, until when, and what the call is to return. */
    const uint32_t *futex;
    uint64_t deadline;
    int futex_result;
    /* When counting: the time at which its CPU is next free. */
    uint64_t busy_until;
    struct clock clock;
};

struct run {
    const struct scenario *scenario;
    /* Null outside a run, as when constructors are running. */
    struct thread *self;
    struct thread threads[MOST_THREADS];
    int thread_count;
    int unfinished;
    /* False until the first thread starts another, and once it has joined them: nothing can race.
     */
    bool concurrent;
    uint64_t now;
    uint64_t number;
    /* Threads to count with, or zero when checking. */
    int crowd;
    bool tracing;
    char failure[512];
};

extern struct run run;

static inline uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value ^ UINT64_C(0x2545f4914f6cdd1d)) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

/* subject.c: the shared object that holds the library and the scenarios. */

void subject_load(const char *path);
/* Puts its static data, or a thread's own storage, back as it was when loaded. */
void subject_reset(void);
void subject_reset_storage(int thread);
bool subject_is_ghost(uintptr_t address);
/* Names a place in its code, or in its data. The text lasts for a few calls. */
const char *subject_name_code(const void *code);
const char *subject_name_data(uintptr_t address);
void reserve(uintptr_t address, size_t size);
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* fiber.c: coroutines. -1 is the program's own stack. */

void fiber_setup(void (*entry)(void));
/* Makes the next switch to this fiber call `entry` afresh. */
void fiber_rewind(int fiber);
void fiber_switch(int from, int to);

/* threads.c */

void threads_setup(void);
/* Runs the scenario once, and returns false if it failed. */
bool run_once(const struct scenario *scenario);
_Noreturn void run_stop(void);

/* scheduler.c */

void scheduler_reset(void);
/*
 * Comes before each atomic access and system call. Another thread is tried here only if the step
 * is `contested`: otherwise that is the same as trying it after the step.
 */
void schedule_point(const char *site, uintptr_t address, bool contested);
/* Stops the caller until it is RUNNABLE again. */
void schedule_block(enum thread_state state);
/* The caller has changed something that a spinning thread, or an idle one, may be waiting for. */
void schedule_progress(void);
void schedule_wake_all(enum thread_state state);
/* Fails a run that will never end. */
void schedule_count_work(void);

/* search.c */

struct search_result {
    uint64_t schedules;
    bool passed;
};

struct search_result search(const struct scenario *scenario, int bound, uint64_t random_runs,
                            uint64_t seed);
/* Runs one schedule, as a failure printed it, and prints each step. */
bool replay(const struct scenario *scenario, const char *text);
/* Picks one of `count` options, of which the first `free` are not disturbances. */
int choose(int count, int free, bool offered);
/* Whether this run could still be disturbed, and so whether options are worth listing. */
bool search_is_open(void);
/* Ends the run if another has been in this state with as many disturbances to spare. */
void search_visit(uint64_t state);
/* Another word has turned out to be contested, so the search so far may have missed something. */
void search_widen(void);

/* shadow.c: what is known about each eight bytes of memory. */

#define ACCESSES_KEPT 12

struct access {
    const void *site;
    uint32_t epoch;
    uint8_t thread;
    /* One bit for each byte. */
    uint8_t bytes;
    bool writes;
    bool atomic;
};

struct cell {
    uintptr_t word;
    /* Whether, in any run so far, two threads used it atomically and one of them wrote. */
    bool contested;
    /* The rest belongs to this run. */
    uint64_t run;
    uint64_t version;
    uint32_t users;
    bool written;
    bool lent;
    int access_count;
    /* What an acquiring read of each byte comes after. */
    const struct clock *released[8];
    struct access accesses[ACCESSES_KEPT];
};

struct cell *shadow_cell(uintptr_t address);
/* Notes an atomic use that is about to happen, and says whether the word is contested. */
bool shadow_contest(struct cell *cell, bool writes);
/* Adds a read or a write to the caller's history. */
void shadow_observe(struct cell *cell, bool writes);
/* Checks an access within one word for races. A plain access's site is a code address. */
void shadow_access(struct cell *cell, uintptr_t address, size_t size, bool writes, bool atomic,
                   const void *site);
/* Checks that every other thread's use of this memory happens before its end. */
void shadow_retire(uintptr_t address, size_t size, const char *how);
const char *shadow_name_site(const void *site, bool atomic);
void clock_join(struct clock *into, const struct clock *from);

/* lifetime.c: heap blocks and stack frames. */

void lifetime_setup(void);
void lifetime_reset(int thread);
void lifetime_check(struct cell *cell, uintptr_t address, bool atomic, const void *site);
void frame_enter(uintptr_t stack_pointer);
void frame_leave(void);

/* atomics.c */

void atomics_reset(int thread);
/* Empties the caller's store buffer. */
void atomics_drain(void);

/* trace.c */

void trace(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *trace_name(uintptr_t address);

#define TRACE(...) (run.tracing ? trace(__VA_ARGS__) : (void)0)

/* traffic.c */

void traffic_access(uintptr_t address, bool writes);
void traffic_system_call(void);
void traffic_pause(void);
/* Prints a row of a Markdown table, or returns false. */
bool traffic_report(const struct scenario *scenario);
void traffic_print_heading(void);

#endif
