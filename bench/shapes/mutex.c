/* T/I/O: T threads each lock, add to a count, do I steps of work, unlock, and do O steps. */
#include "shapes/locks.h"

/* A first run is thrown away, because some locks set themselves up when they are first contended.
 */
#define WARM_UP_SHARE (1.0 / 20)
/* The waits are timed in a last, shorter run, so that reading the clock costs no throughput. */
#define WAIT_RUN_SHARE (1.0 / 3)

struct workload {
    struct guarded guarded;
    struct lock_adapter adapter;
    uint32_t inside, outside;
};

static inline uint64_t do_steps(uint64_t x, uint32_t steps)
{
    for (; steps > 0; steps--) {
        x = x * 3 + 1;
        __asm__ volatile("" : "+r"(x));
    }
    return x;
}

static inline __attribute__((always_inline)) void loop(struct worker *worker, bool timed)
{
    struct workload *workload = worker->shared;
    struct guarded *guarded = &workload->guarded;
    const struct lock_adapter adapter = workload->adapter;
    const uint32_t inside = workload->inside;
    const uint32_t outside = workload->outside;
    uint64_t operations = 0;
    uint64_t x = 0;

    do {
        const uint64_t asked = timed ? team_now() : 0;

        adapter.lock(guarded->lock);

        const uint64_t admitted = timed ? team_now() : 0;
        uint64_t count = guarded->count;

        /* Two instructions, so that a lock that does not exclude is caught on one CPU too. */
        __asm__("" : "+r"(count));
        guarded->count = count + 1;
        x = do_steps(x, inside);
        adapter.unlock(guarded->lock);
        if (timed)
            histogram_add(worker->waits, admitted - asked);
        x = do_steps(x, outside);
        operations++;
    } while (team_is_running());
    worker->operations = operations;
}

static void count_operations(struct worker *worker)
{
    loop(worker, false);
}

static void time_waits(struct worker *worker)
{
    loop(worker, true);
}

static void run(const struct trial *trial, struct result *result)
{
    const struct shape *shape = trial->shape;
    struct workload workload = {.inside = shape->numbers[1], .outside = shape->numbers[2]};
    struct team team = {shape->threads, count_operations, &workload, trial->seconds * WARM_UP_SHARE,
                        false};

    workload.adapter = *guarded_init(&workload.guarded, trial);

    uint64_t operations = team_run(&team, result);

    team.seconds = trial->seconds;
    operations += team_run(&team, result);
    if (shape->threads > 1) {
        team.body = time_waits;
        team.seconds *= WAIT_RUN_SHARE;
        team.times_waits = true;
        operations += team_run(&team, result);
    }
    require_count(workload.guarded.count, operations);
}

const struct family mutex_family = {
    .name = "mutex",
    .summary = "T threads do I steps inside a lock and O outside; solo starts no thread",
    .pattern = "T/I/O",
    .shapes = "solo N/0/0 8/0/0 100/0/0 N/100/100 8/100/100 8/100/2000 8/5000/5000",
    .contenders = lock_contenders,
    .usual = MUTEX_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .run = run,
};

#define CLASSIC_CONTENDERS                                                                         \
    "glibc,ck-fas,tas,ck-cas,cas,llsc,ck-ticket,ticket,ck-mcs,mcs,yield,qlock,twophase"

const struct family classic_family = {
    .name = "classic",
    .summary = "the mutex's loop on every lock of the library, and on Concurrency Kit's",
    .pattern = "classic/T/I/O",
    .shapes = "classic/1/0/0 classic/2/0/0 classic/2/100/100",
    .contenders = lock_contenders,
    .usual = CLASSIC_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .may_collapse = true,
    .run = run,
};

const struct family crowd_family = {
    .name = "crowd",
    .summary = "the same, with all the threads on one CPU",
    .pattern = "crowd/T/I/O",
    .shapes = "crowd/100/100/100",
    .contenders = lock_contenders,
    .usual = CLASSIC_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .one_cpu = true,
    .may_collapse = true,
    .extra_seconds = 2,
    .run = run,
};

const struct family single_family = {
    .name = "single",
    .summary = "the mutex's loop on one CPU",
    .pattern = "single/T/I/O",
    .shapes = "single/8/0/0 single/8/100/100 single/8/5000/5000",
    .contenders = lock_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .one_cpu = true,
    .run = run,
};

const struct family busy_family = {
    .name = "busy",
    .summary = "the mutex's loop while other processes keep every CPU busy",
    .pattern = "busy/T/I/O",
    .shapes = "busy/8/0/0 busy/8/100/100 busy/8/5000/5000",
    .contenders = lock_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .neighbour = true,
    .run = run,
};
