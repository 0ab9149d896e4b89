/* Park, the semaphore, the barrier and once. */
#include "soak/soak.h"

#include <conclock.h>

/* Park: a FIFO lock as a user would build one, so a stale or early return breaks exclusion. */

static struct {
    conclock_twophase_t guard;
    bool held;
    conclock_thread_t line[MAX_WORKERS];
    unsigned joined;
    unsigned served;
} parked;

static void begin_park(const void *variant, unsigned workers)
{
    (void)variant;
    (void)workers;
    memset(&parked, 0, sizeof parked);
}

static void park_somehow(void)
{
    while (choose(2) == 0) {
        const clockid_t clock = choose_clock();
        const struct timespec deadline = choose_deadline(clock);
        const int result = WATCHED(conclock_park_until(clock, &deadline));

        if (result == 0)
            return;
        EXPECT(result == ETIMEDOUT);
    }
    WATCHED(conclock_park());
}

static void step_park(unsigned worker)
{
    conclock_thread_t next = NULL;

    (void)worker;
    if (choose(4) == 0)
        conclock_unpark(conclock_self());

    WATCHED(conclock_twophase_lock(&parked.guard));
    const bool must_wait = parked.held;
    parked.held = true;
    if (must_wait) {
        parked.line[parked.joined++ % MAX_WORKERS] = conclock_self();
        conclock_setpark();
    }
    conclock_twophase_unlock(&parked.guard);
    if (must_wait)
        park_somehow();

    section_write();

    WATCHED(conclock_twophase_lock(&parked.guard));
    parked.held = parked.served != parked.joined;
    if (parked.held)
        next = parked.line[parked.served++ % MAX_WORKERS];
    conclock_twophase_unlock(&parked.guard);
    conclock_unpark(next);
}

static void end_park(void)
{
    EXPECT(!parked.held && parked.served == parked.joined);
}

static conclock_sem_t sem;
static unsigned tokens;
static _Atomic unsigned tokens_out;

static void begin_sem(const void *variant, unsigned workers)
{
    (void)variant;
    (void)workers;
    tokens = 1 + choose(3);
    SUCCEED(conclock_sem_init(&sem, 0, tokens));
}

static void hold_token(void)
{
    SUCCEED(conclock_sem_wait(&sem));
}

static void release_token(void)
{
    SUCCEED(conclock_sem_post(&sem));
}

static void step_sem(unsigned worker)
{
    const clockid_t clock = choose_clock();
    const struct timespec deadline = choose_deadline(clock);
    const unsigned choice = choose(6);
    int result = 0;

    (void)worker;
    if (choice == 0)
        result = WATCHED(conclock_sem_trywait(&sem));
    else if (choice == 1)
        result = WATCHED(conclock_sem_clockwait(&sem, clock, &deadline));
    else
        hold_token();
    if (result != 0) {
        EXPECT(result == (choice == 0 ? EAGAIN : ETIMEDOUT));
        return;
    }
    EXPECT(++tokens_out <= tokens);
    dawdle();
    tokens_out--;
    release_token();
}

static void end_sem(void)
{
    int value;

    SUCCEED(conclock_sem_getvalue(&sem, &value));
    EXPECT(value == (int)tokens);
    SUCCEED(conclock_sem_destroy(&sem));
}

static conclock_barrier_t barrier;
static bool crew_is_done;

static void begin_barrier(const void *variant, unsigned workers)
{
    (void)variant;
    crew_is_done = false;
    SUCCEED(conclock_barrier_init(&barrier, NULL, workers));
}

/* One step is the whole round, because all must agree on when to leave. */
static void step_barrier(unsigned worker)
{
    (void)worker;
    do {
        if (WATCHED(conclock_barrier_wait(&barrier)) == CONCLOCK_BARRIER_SERIAL_THREAD) {
            section_write();
            crew_is_done = round_is_over();
        }
        EXPECT(WATCHED(conclock_barrier_wait(&barrier)) <= 0);
        section_read();
    } while (!crew_is_done);
}

static void end_barrier(void)
{
    SUCCEED(conclock_barrier_destroy(&barrier));
}

/* Once: all threads go for the first control whose routine has yet to finish. */

static struct {
    conclock_once_t control;
    unsigned runs;
} onces[4096];

static _Atomic unsigned frontier;
static _Thread_local unsigned own_once;

static void begin_once(const void *variant, unsigned workers)
{
    (void)variant;
    (void)workers;
    memset(onces, 0, sizeof onces);
    frontier = 0;
}

static void initialise(void)
{
    dawdle();
    pthread_testcancel();
    onces[own_once].runs++;
}

static void step_once(unsigned worker)
{
    unsigned seen = frontier;

    (void)worker;
    own_once = seen % COUNT_OF(onces);
    SUCCEED(conclock_once(&onces[own_once].control, initialise));
    EXPECT(onces[own_once].runs == 1);
    atomic_compare_exchange_strong(&frontier, &seen, seen + 1);
}

static void end_once(void)
{
    for (unsigned index = 0; index < COUNT_OF(onces); index++)
        EXPECT(onces[index].runs == (index < frontier));
}

const struct workload sync_workloads[] = {
    {"park", NULL, begin_park, step_park, end_park},
    {"sem", NULL, begin_sem, step_sem, end_sem, hold_token, release_token},
    {"barrier", NULL, begin_barrier, step_barrier, end_barrier, .fixed_crew = true},
    {"once", NULL, begin_once, step_once, end_once},
    {NULL},
};
