/*
 * The soak: short rounds of one workload each, under every disturbance that a process can suffer.
 *
 * A supervisor (main.c) stops and continues the subject process, and watches it (watchdog.c). The
 * subject's main thread runs the rounds and disturbs their workers (round.c). Every round ends with
 * all of its threads joined, so a lost wake-up cannot be covered up by later traffic.
 */
#ifndef TESTS_SOAK_SOAK_H
#define TESTS_SOAK_SOAK_H

#include "support/threads.h"

#include <errno.h>
#include <stdatomic.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    MAX_WORKERS = 12,
    /* The subject's main thread has the last slot. */
    SLOTS = MAX_WORKERS + 1,
};

/* A thread's place on the board. One that replaces a cancelled thread takes over its slot. */
struct slot {
    _Alignas(64) _Atomic uint64_t calls;
    /* Zero while the slot is empty. */
    _Atomic pid_t tid;
    /* A string constant, so the supervisor has it at the same address. */
    _Atomic(const char *) call;
};

/* Memory that the subject shares with its supervisor. */
struct board {
    struct slot slots[SLOTS];
    _Atomic(const char *) workload;
    _Atomic uint64_t rounds;
    _Atomic uint64_t signals;
    _Atomic uint64_t cancellations;
    _Atomic uint64_t forks;
    _Atomic bool time_is_up;
    /* No signals, cancellations or forks, which ThreadSanitizer cannot follow. */
    bool calm;
};

struct workload {
    const char *name;
    /* Passed to `begin`, for a family of workloads that share their functions. */
    const void *variant;
    void (*begin)(const void *variant, unsigned workers);
    /* Needs no other thread to start a step, and leaves nothing held, even if it is cancelled. */
    void (*step)(unsigned worker);
    /* Checks the totals, once every worker has been joined. */
    void (*end)(void);
    /* If set, a fork is made with the object held, and both processes then go on to use it. */
    void (*hold)(void);
    void (*release)(void);
    /* Fewer than MAX_WORKERS, for locks that need a time slice for each hand-off. */
    unsigned max_workers;
    /* Its threads wait for each other, so none may be cancelled. */
    bool fixed_crew;
};

/* Each table ends with an entry that has no name. */
extern const struct workload lock_workloads[];
extern const struct workload posix_workloads[];
extern const struct workload sync_workloads[];
extern const struct workload flow_workloads[];
extern const struct workload table_workloads[];

extern struct board *board;
extern _Thread_local struct slot *own_slot;

_Noreturn void fail(const char *what);

#define QUOTE(text) #text
#define QUOTE_VALUE(text) QUOTE(text)
#define HERE(text) __FILE__ ":" QUOTE_VALUE(__LINE__) ": " text

/* Makes a call that may wait, and first tells the watchdog. */
#define WATCHED(call) (note_call(HERE(#call)), call)
#define EXPECT(condition) ((condition) ? (void)0 : fail(HERE("expected " #condition)))
#define SUCCEED(call) (WATCHED(call) == 0 ? (void)0 : fail(HERE(#call " failed")))

static inline void note_call(const char *call)
{
    const uint64_t calls = atomic_load_explicit(&own_slot->calls, memory_order_relaxed);

    atomic_store_explicit(&own_slot->call, call, memory_order_relaxed);
    atomic_store_explicit(&own_slot->calls, calls + 1, memory_order_relaxed);
}

/* Says whether a call took the lock, given the one error that it may have returned instead. */
static inline bool took(int result, int refusal)
{
    EXPECT(result == 0 || result == refusal);
    return result == 0;
}

/* choice.c */
void seed_thread(uint64_t seed);
unsigned choose(unsigned choices);
clockid_t choose_clock(void);
/* From just past to a little beyond the point at which a waiter is offered the lock. */
struct timespec choose_deadline(clockid_t clock);
/* Usually returns at once; sometimes spins, yields or sleeps. */
void dawdle(void);
/* Not a cancellation point. */
void nap(unsigned microseconds);

/* section.c: the inside of a critical section, for a round that has one. */
void section_reset(void);
void section_write(void);
void section_read(void);
void section_verify(void);

/* posix.c: takes and releases a mutex that only signal handlers use. */
void lock_in_handler(void);

/* round.c */
bool round_is_over(void);
void prepare_rounds(void);
void run_round(const struct workload *workload);

/* watchdog.c: looks at the board, and reports if a thread has not moved for `patience` looks. */
bool watchdog_barks(pid_t subject, unsigned patience);
void watchdog_report(pid_t subject);

#endif
