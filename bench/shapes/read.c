/* read/T/W: T threads on one rwlock, W writes in 1,000. A write only counts itself. */
#include "shapes/locks.h"

#include <pthread.h>

struct workload {
    _Alignas(APART) pthread_rwlock_t lock;
    volatile uint64_t count;
    _Alignas(APART) uint32_t writes_in_1000;
    _Atomic uint64_t writes;
};

static void read_and_write(struct worker *worker)
{
    struct workload *workload = worker->shared;
    const uint64_t threshold = UINT64_MAX / 1000 * workload->writes_in_1000;
    uint64_t random = team_seed(worker);
    uint64_t operations = 0;
    uint64_t writes = 0;

    for (; team_is_running(); operations++) {
        if (team_random(&random) < threshold) {
            pthread_rwlock_wrlock(&workload->lock);
            workload->count++;
            writes++;
        } else {
            pthread_rwlock_rdlock(&workload->lock);
        }
        pthread_rwlock_unlock(&workload->lock);
    }
    workload->writes += writes;
    worker->operations = operations;
}

static void run(const struct trial *trial, struct result *result)
{
    const struct shape *shape = trial->shape;
    struct workload workload = {PTHREAD_RWLOCK_INITIALIZER, .writes_in_1000 = shape->numbers[1]};
    const struct team team = {shape->threads, read_and_write, &workload, trial->seconds, false};

    trial_require_bound(trial, (void (*)(void))pthread_rwlock_rdlock);
    team_run(&team, result);
    require_count(workload.count, workload.writes);
}

static const char *refuse(const struct shape *shape)
{
    return shape->numbers[1] > 1000 ? "W must be from 0 to 1000" : NULL;
}

const struct family read_family = {
    .name = "read",
    .summary = "T threads on one rwlock, with W writes in 1,000",
    .pattern = "read/T/W",
    .shapes = "read/N/0 read/2/1 read/2/100 read/8/10",
    .contenders = pthread_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .refuse = refuse,
    .run = run,
};
