/* The wait queue by itself: joining without the guard, claiming, leaving, and delegated duty. */
#include "wait/waitq.h"
#include "scenario.h"

static struct waitq queue;
static GHOST int joined;
static GHOST int departed;
static GHOST int woken;
static GHOST int claimed;
static GHOST int duties_left;
/* For each thread, how many had finished joining when it began to, and its place among them. */
static GHOST int ahead_of[4];
static GHOST int place_of[4];
static GHOST int last_claimed;

struct node {
    struct waiter waiter;
    int thread;
};

static void wait_in_queue(const void *is_timed)
{
    const struct deadline deadline = {CLOCK_MONOTONIC, time_in(SOON)};
    struct node node = {.thread = model_self()};
    struct shield shield;

    waiter_init(&node.waiter);
    ahead_of[node.thread] = joined;
    waitq_join(&queue, &node.waiter);
    place_of[node.thread] = joined++;
    if (parker_park(&node.waiter.parker, is_timed != NULL ? &deadline : NULL) ||
        !waiter_give_up(&node.waiter)) {
        woken++;
        return;
    }
    waitq_guard(&queue, &shield);
    waitq_remove(&queue, &node.waiter);
    waitq_unguard(&queue, &shield);
    departed++;
}

static void wake_oldest(void)
{
    struct wake_list list = {NULL, NULL};
    struct shield shield;

    waitq_guard(&queue, &shield);
    if (waitq_claim_oldest(&queue, &list)) {
        const int thread = CONTAINER_OF(list.first, struct node, waiter)->thread;

        EXPECT(last_claimed == 0 || place_of[thread] >= ahead_of[last_claimed],
               "order: T%d was woken before T%d, which had joined first", last_claimed, thread);
        last_claimed = thread;
        claimed++;
    }
    waitq_unguard(&queue, &shield);
    wake_list_wake(&list);
}

static void each_is_woken_in_order_or_leaves(void)
{
    for (int thread = 1; thread <= 3; thread++) {
        place_of[thread] = 3;
        model_spawn(wait_in_queue, thread == 2 ? &queue : NULL);
    }
    while (claimed + departed < 3) {
        const int before = claimed + departed;

        AWAIT(joined > claimed + departed || claimed + departed == 3);
        wake_oldest();
        AWAIT(claimed + departed > before || claimed + departed == 3);
    }
    model_join();
    EXPECT(woken == claimed, "result: %d were claimed but %d woke", claimed, woken);
    EXPECT(waitq_is_empty(&queue), "result: a node is left in the queue");
}

static void leave_duty(void)
{
    struct shield shield;

    duties_left++;
    if (!waitq_guard_or_delegate(&queue, &shield))
        return;
    do
        duties_left = 0;
    while (!waitq_try_unguard(&queue, &shield));
}

static void every_duty_is_done(void)
{
    waitq_adopt(&queue);
    for (int i = 0; i < 3; i++)
        spawn(leave_duty);
    model_join();
    EXPECT(duties_left == 0, "result: a delegated duty was dropped");
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("waitq", "claim", each_is_woken_in_order_or_leaves, 2);
    add("waitq", "duty", every_duty_is_done, 4);
}
