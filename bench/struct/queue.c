/* queue/T: each of T threads pushes, then pops. The pair is one operation. */
#include "struct/families.h"

struct workload {
    const struct queue_adapter *adapter;
    void *queue;
    /* What was pushed less what was popped. */
    _Atomic uintptr_t balance;
};

static void push_and_pop(struct worker *worker)
{
    struct workload *const workload = worker->shared;
    const struct queue_adapter adapter = *workload->adapter;
    void *const queue = workload->queue;
    uint64_t operations = 0;
    uintptr_t balance = 0;

    for (; team_is_running(); operations++) {
        void *item = NULL;

        if (!adapter.push(queue, as_value(operations)))
            trial_fail("a push failed");
        /* A queue that is not linearizable may look empty for a moment. */
        while (!adapter.try_pop(queue, &item))
            continue;
        balance += (uintptr_t)operations - (uintptr_t)item;
    }
    workload->balance += balance;
    worker->operations = operations;
}

static void run(const struct trial *trial, struct result *result)
{
    const struct queue_adapter *const adapter = trial->adapter;
    struct workload workload = {adapter, require_created(adapter->create()), 0};
    const struct team team = {trial->shape->threads, push_and_pop, &workload, trial->seconds,
                              false};

    team_run(&team, result);
    if (workload.balance != 0)
        trial_fail("what was popped is not what was pushed");
}

static const struct contender contenders[] = {
    {"deque", ROLE_PEER, STANDARD("queue")},
    {"urcu", ROLE_PEER, URCU("queue")},
    {"tbb", ROLE_PEER, TBB("queue")},
    {"moodycamel", ROLE_PEER, MOODYCAMEL("queue")},
    {"moody-tokens", ROLE_PEER, MOODYCAMEL("queue_with_tokens")},
    {"conclock", ROLE_OURS, OURS("queue")},
    {.name = NULL},
};

const struct family queue_family = {
    .name = "queue",
    .summary = "T threads on one unbounded queue, each pushing and then popping",
    .pattern = "queue/T",
    .shapes = "queue/1 queue/2 queue/8 queue/N",
    .contenders = contenders,
    .run = run,
};
