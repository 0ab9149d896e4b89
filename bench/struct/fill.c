/* Filling a structure that starts empty and is told nothing of its size. */
#include "struct/families.h"

#include <sys/resource.h>

#define INSERTING_THREADS 4U

struct workload {
    const struct table_adapter *adapter;
    void *table;
    uint64_t inserts_each;
};

static void insert(struct worker *worker)
{
    const struct workload workload = *(const struct workload *)worker->shared;
    uint64_t random = team_seed(worker);

    call_if_any(workload.adapter->enter);
    for (uint64_t count = 0; count < workload.inserts_each; count++)
        if (!workload.adapter->insert(workload.table, team_random(&random), NULL))
            trial_fail("an insert failed");
    call_if_any(workload.adapter->leave);
    worker->operations = workload.inserts_each;
}

static void fill(const struct trial *trial, uint32_t threads, uint64_t inserts_each,
                 struct result *result)
{
    const struct table_adapter *const adapter = trial->adapter;
    struct workload workload = {adapter, require_created(adapter->create(0)), inserts_each};
    const struct team team = {threads, insert, &workload, 0, false};

    team_run(&team, result);
    score_in_milliseconds(result);
}

static void run_inserts(const struct trial *trial, struct result *result)
{
    fill(trial, INSERTING_THREADS, trial->shape->numbers[0] / (trial->quick ? 10 : 1), result);
}

static double peak_bytes(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss * 1024;
}

static void run_grow(const struct trial *trial, struct result *result)
{
    const uint32_t threads = trial->shape->threads;
    const uint64_t inserts_each = trial->shape->numbers[1] / (trial->quick ? 10 : 1) / threads + 1;
    const double before = peak_bytes();

    fill(trial, threads, inserts_each, result);
    result->figure[FIGURE_EXTRA] = (peak_bytes() - before) / (double)(inserts_each * threads);
}

static const char *refuse_no_threads(const struct shape *shape)
{
    return shape->threads == 0 ? "T must be at least 1" : NULL;
}

static const struct contender inserts_contenders[] = {
    {"list", ROLE_ASIDE, OURS("one_lock")},
    {"table", ROLE_ASIDE, OURS("chains")},
    {"map", ROLE_ASIDE, OURS("map")},
    {.name = NULL},
};

const struct family inserts_family = {
    .name = "inserts",
    .summary = "four threads each insert K keys: one locked list, 101 of them, and the map",
    .pattern = "inserts/K",
    .shapes = "inserts/10000 inserts/20000 inserts/30000 inserts/40000 inserts/50000",
    .contenders = inserts_contenders,
    .unit = "ms",
    .lower_is_better = true,
    .extra_seconds = 30,
    .run = run_inserts,
};

const struct family grow_family = {
    .name = "grow",
    .summary = "T threads grow a hash table from nothing to K keys",
    .pattern = "grow/T/K",
    .shapes = "grow/2/1000000",
    .contenders = map_contenders,
    .unit = "ms",
    .extra = "peak bytes/entry",
    .lower_is_better = true,
    .extra_seconds = 60,
    .refuse = refuse_no_threads,
    .run = run_grow,
};
