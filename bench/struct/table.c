/* Looking up, inserting and removing uniform keys, half of which are present. */
#include "struct/families.h"

#define TABLE_KEYS 200000U
#define LIST_KEYS 2000U
#define LIST_LOOKUPS 2000U

struct workload {
    const struct table_adapter *adapter;
    void *table;
    uint32_t keys;
    uint32_t writes_in_100;
    /* For each thread. */
    uint64_t most_operations;
    _Atomic int64_t entries;
};

static void read_and_write(struct worker *worker)
{
    struct workload *const workload = worker->shared;
    const struct table_adapter adapter = *workload->adapter;
    void *const table = workload->table;
    const uint64_t keys = workload->keys;
    const uint64_t writes_below = (UINT64_C(1) << 32) * workload->writes_in_100 / 100;
    const uint64_t most_operations = workload->most_operations;
    uint64_t random = team_seed(worker);
    uint64_t operations = 0;
    int64_t added = 0;
    void *value = NULL;

    call_if_any(adapter.enter);
    for (; operations < most_operations && team_is_running(); operations++) {
        const uint64_t bits = team_random(&random);
        const uint64_t key = (bits >> 32) * keys >> 32;

        if ((uint32_t)bits >= writes_below)
            adapter.get(table, key, &value);
        else if ((uint32_t)bits < writes_below / 2)
            added += adapter.insert(table, key, as_value(key));
        else
            added -= adapter.remove(table, key);
    }
    call_if_any(adapter.leave);
    workload->entries += added;
    worker->operations = operations;
}

static void fill_run_and_check(struct workload *workload, uint32_t threads, double seconds,
                               struct result *result)
{
    const struct table_adapter *const adapter = workload->adapter;
    const struct team team = {threads, read_and_write, workload, seconds, false};
    uint64_t random = 1;

    call_if_any(adapter->enter);
    workload->table = require_created(adapter->create(workload->keys));
    for (uint64_t key = 0; key < workload->keys; key++)
        if (team_random(&random) >> 63 != 0)
            workload->entries += adapter->insert(workload->table, key, as_value(key));
    team_run(&team, result);
    for (uint64_t key = 0; key < workload->keys; key++) {
        void *value = NULL;

        workload->entries -= adapter->get(workload->table, key, &value) && value == as_value(key);
    }
    if (workload->entries != 0)
        trial_fail("the table does not hold what was put in it");
}

static void run_table(const struct trial *trial, struct result *result)
{
    struct workload workload = {.adapter = trial->adapter,
                                .keys = TABLE_KEYS,
                                .writes_in_100 = trial->shape->numbers[1],
                                .most_operations = UINT64_MAX};

    fill_run_and_check(&workload, trial->shape->threads, trial->seconds, result);
}

static void run_list(const struct trial *trial, struct result *result)
{
    struct workload workload = {.adapter = trial->adapter,
                                .keys = LIST_KEYS,
                                .most_operations = trial->quick ? LIST_LOOKUPS / 20 : LIST_LOOKUPS};

    fill_run_and_check(&workload, trial->shape->threads, 0, result);
    score_in_milliseconds(result);
}

static const char *refuse(const struct shape *shape)
{
    return shape->numbers[1] > 100 ? "W must be from 0 to 100" : NULL;
}

const struct contender map_contenders[] = {
    {"urcu", ROLE_PEER, URCU("map")},
    {"tbb", ROLE_PEER, TBB("map")},
    {"cuckoo", ROLE_PEER, CUCKOO("map")},
    {"conclock", ROLE_OURS, OURS("map")},
    {.name = NULL},
};

const struct family map_family = {
    .name = "map",
    .summary = "T threads on a hash table of 100,000 64-bit keys, with W writes in 100",
    .pattern = "map/T/W",
    .shapes = "map/1/0 map/2/0 map/2/10 map/2/50 map/8/10 map/N/10",
    .contenders = map_contenders,
    .refuse = refuse,
    .run = run_table,
};

static const struct contender dict_contenders[] = {
    {"tbb", ROLE_PEER, TBB("dict")},
    {"cuckoo", ROLE_PEER, CUCKOO("dict")},
    {"conclock", ROLE_OURS, OURS("dict")},
    {.name = NULL},
};

const struct family dict_family = {
    .name = "dict",
    .summary = "T threads on a hash table of 100,000 16-byte keys, with W writes in 100",
    .pattern = "dict/T/W",
    .shapes = "dict/1/0 dict/2/0 dict/2/10 dict/2/50 dict/8/10",
    .contenders = dict_contenders,
    .refuse = refuse,
    .run = run_table,
};

static const struct contender list_contenders[] = {
    {"one-lock", ROLE_ASIDE, OURS("one_lock")},
    {"hand-over-hand", ROLE_ASIDE, OURS("hand_over_hand")},
    {"hybrid", ROLE_ASIDE, OURS("hybrid")},
    {.name = NULL},
};

const struct family list_family = {
    .name = "list",
    .summary = "T threads each look up 2,000 keys in a list of 1,000",
    .pattern = "list/T",
    .shapes = "list/N",
    .contenders = list_contenders,
    .unit = "ms",
    .lower_is_better = true,
    .extra_seconds = 30,
    .run = run_list,
};
