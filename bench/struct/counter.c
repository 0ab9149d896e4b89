/* Threads that each add 1 to a counter, for a time or a million times. */
#include "struct/families.h"

#define THRESHOLD 1024
#define UPDATES 1000000U
#define THRESHOLD_THREADS 4U
/* Adds between two looks at the error: a prime, so as not to fall into step with the threshold. */
#define SAMPLE_PERIOD 9973U

struct workload {
    const struct counter_adapter *adapter;
    void *counter;
    /* For each thread. */
    uint64_t most_operations;
    _Atomic int64_t errors;
    _Atomic int64_t samples;
};

static void add_ones(struct worker *worker)
{
    const struct workload *const workload = worker->shared;
    void (*const add)(void *, int64_t) = workload->adapter->add;
    void *const counter = workload->counter;
    const uint64_t most_operations = workload->most_operations;
    uint64_t operations = 0;

    for (; operations < most_operations && team_is_running(); operations++)
        add(counter, 1);
    worker->operations = operations;
}

/* A sample is dropped if the cheap reading changed while the sum was being taken. */
static void add_ones_and_sample(struct worker *worker)
{
    struct workload *const workload = worker->shared;
    const struct counter_adapter adapter = *workload->adapter;
    void *const counter = workload->counter;

    worker->operations = workload->most_operations;
    for (uint64_t left = worker->operations; left > 0; left--) {
        adapter.add(counter, 1);
        if (left % SAMPLE_PERIOD != 0)
            continue;

        const int64_t reading = adapter.read(counter);
        const int64_t sum = adapter.sum(counter);

        if (adapter.read(counter) == reading) {
            workload->errors += sum - reading;
            workload->samples++;
        }
    }
}

static void count(const struct trial *trial, struct team team, int64_t threshold,
                  struct result *result)
{
    const struct counter_adapter *const adapter = trial->adapter;
    const uint64_t updates = trial->quick ? UPDATES / 20 : UPDATES;
    struct workload workload = {adapter, require_created(adapter->create(threshold)),
                                team.seconds > 0 ? UINT64_MAX : updates, 0, 0};

    team.shared = &workload;

    const uint64_t operations = team_run(&team, result);

    if (operations != (uint64_t)adapter->sum(workload.counter))
        trial_fail("the counter lost updates");
    if (workload.samples > 0)
        result->figure[FIGURE_EXTRA] = (double)workload.errors / (double)workload.samples;
}

static void run_counter(const struct trial *trial, struct result *result)
{
    const struct team team = {trial->shape->threads, add_ones, NULL, trial->seconds, false};

    count(trial, team, THRESHOLD, result);
}

static void run_updates(const struct trial *trial, struct result *result)
{
    const struct team team = {trial->shape->threads, add_ones, NULL, 0, false};

    count(trial, team, THRESHOLD, result);
    score_in_milliseconds(result);
}

static void run_threshold(const struct trial *trial, struct result *result)
{
    const struct team team = {THRESHOLD_THREADS, add_ones_and_sample, NULL, 0, false};

    count(trial, team, trial->shape->numbers[0], result);
    score_in_milliseconds(result);
}

static const char *refuse_threshold(const struct shape *shape)
{
    return shape->numbers[0] == 0 ? "S must be at least 1" : NULL;
}

static const struct contender counter_contenders[] = {
    {"atomic", ROLE_PEER, STANDARD("atomic_counter")},
    {"mutex", ROLE_PEER, STANDARD("mutex_counter")},
    {"exact", ROLE_OURS, OURS("exact"), .rival = "mutex"},
    {"conclock", ROLE_OURS, OURS("sloppy"), .rival = "atomic"},
    {.name = NULL},
};

const struct family counter_family = {
    .name = "counter",
    .summary = "T threads add 1 to one counter; ours is the sloppy one, at a threshold of 1,024",
    .pattern = "counter/T",
    .shapes = "counter/1 counter/2 counter/8",
    .contenders = counter_contenders,
    .run = run_counter,
};

static const struct contender updates_contenders[] = {
    {"exact", ROLE_ASIDE, OURS("exact")},
    {"sloppy", ROLE_ASIDE, OURS("sloppy")},
    {.name = NULL},
};

const struct family updates_family = {
    .name = "updates",
    .summary = "T threads each add 1 to a counter a million times",
    .pattern = "updates/T",
    .shapes = "updates/N",
    .contenders = updates_contenders,
    .unit = "ms",
    .lower_is_better = true,
    .extra_seconds = 30,
    .run = run_updates,
};

const struct family threshold_family = {
    .name = "threshold",
    .summary = "four threads each add 1 a million times to a sloppy counter with threshold S",
    .pattern = "threshold/S",
    .shapes = "threshold/1 threshold/2 threshold/4 threshold/8 threshold/16 threshold/32 "
              "threshold/64 threshold/128 threshold/256 threshold/512 threshold/1024",
    .contenders = &updates_contenders[1],
    .unit = "ms",
    .extra = "error",
    .lower_is_better = true,
    .extra_seconds = 30,
    .refuse = refuse_threshold,
    .run = run_threshold,
};
