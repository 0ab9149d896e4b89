/* One thread holds the lock and relocks at once, while another asks for it now and then. */
#include "shapes/locks.h"

#include <time.h>

#define HOLD_NANOSECONDS 100000U
#define PAUSE_NANOSECONDS 1000000
/* An unfair lock makes one wait last a tenth of a second, and a percentile needs many. */
#define LENGTH_FACTOR 4

struct workload {
    struct guarded guarded;
    const struct lock_adapter *adapter;
};

static void hog(struct worker *worker, struct workload *workload)
{
    while (team_is_running()) {
        workload->adapter->lock(workload->guarded.lock);

        const uint64_t count = workload->guarded.count;

        for (const uint64_t taken = team_now(); team_now() - taken < HOLD_NANOSECONDS;)
            continue;
        workload->guarded.count = count + 1;
        workload->adapter->unlock(workload->guarded.lock);
        worker->operations++;
    }
}

static void ask(struct worker *worker, struct workload *workload)
{
    do {
        nanosleep(&(const struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);

        const uint64_t asked = team_now();

        workload->adapter->lock(workload->guarded.lock);
        histogram_add(worker->waits, team_now() - asked);
        workload->guarded.count++;
        workload->adapter->unlock(workload->guarded.lock);
        worker->operations++;
    } while (team_is_running());
}

static void take_part(struct worker *worker)
{
    (worker->index == 0 ? hog : ask)(worker, worker->shared);
}

static void run(const struct trial *trial, struct result *result)
{
    struct workload workload = {0};
    const struct team team = {2, take_part, &workload, trial->seconds * LENGTH_FACTOR, true};

    workload.adapter = guarded_init(&workload.guarded, trial);

    const uint64_t operations = team_run(&team, result);

    require_count(workload.guarded.count, operations);
    result->figure[FIGURE_SCORE] = result->figure[FIGURE_WAIT_90] / 1e3;
}

const struct family greedy_family = {
    .name = "greedy",
    .summary = "the 90th percentile of the wait behind a thread that relocks after each 100 us",
    .shapes = "greedy",
    .contenders = lock_contenders,
    .usual = MUTEX_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .unit = "ms",
    .lower_is_better = true,
    .run = run,
};
