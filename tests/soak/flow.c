/* The counters, the queue and the channel: nothing is lost, doubled or put out of order. */
#include "soak/soak.h"

#include <conclock.h>

static conclock_counter_t *counter;
static conclock_sloppy_t *sloppy;
static conclock_queue_t *queue;
static conclock_channel_t *pool;
static conclock_channel_t *narrows;
static unsigned tokens;

static struct tally {
    _Alignas(64) int64_t balance;
    uintptr_t pushed;
    uintptr_t last_popped_from[MAX_WORKERS];
} tallies[MAX_WORKERS];

static int64_t take_balance(void)
{
    int64_t total = 0;

    for (unsigned worker = 0; worker < MAX_WORKERS; worker++)
        total += tallies[worker].balance;
    memset(tallies, 0, sizeof tallies);
    return total;
}

static void begin_counters(const void *variant, unsigned workers)
{
    (void)variant;
    (void)workers;
    counter = conclock_counter_create();
    sloppy = conclock_sloppy_create(1 << choose(12));
    EXPECT(counter != NULL && sloppy != NULL);
}

static void step_counters(unsigned worker)
{
    const int64_t amount = choose(100);
    struct tally *tally = &tallies[worker];

    tally->balance += 16 * amount;
    for (int turn = 0; turn < 16; turn++)
        WATCHED(conclock_sloppy_add(sloppy, amount));
    EXPECT(WATCHED(conclock_sloppy_sum(sloppy)) >= tally->balance);
    EXPECT(WATCHED(conclock_counter_add(counter, 16 * amount)) >= tally->balance);
}

static void end_counters(void)
{
    const int64_t total = take_balance();

    EXPECT(conclock_counter_get(counter) == total && conclock_sloppy_sum(sloppy) == total);
    conclock_counter_destroy(counter);
    conclock_sloppy_destroy(sloppy);
}

static void begin_queue(const void *variant, unsigned workers)
{
    (void)variant;
    (void)workers;
    queue = conclock_queue_create();
    EXPECT(queue != NULL);
}

/* A thread pops no more than it has pushed, so the queue is never empty when it looks. */
static void step_queue(unsigned worker)
{
    const unsigned burst = 1 + choose(1U << choose(9));
    struct tally *tally = &tallies[worker];

    for (unsigned turn = 0; turn < burst; turn++) {
        const uintptr_t item = ++tally->pushed * MAX_WORKERS + worker;

        SUCCEED(conclock_queue_push(queue, (void *)item));
        tally->balance += (int64_t)item;
    }
    for (unsigned turn = 0; turn < burst; turn++) {
        void *popped;

        EXPECT(WATCHED(conclock_queue_try_pop(queue, &popped)));
        const uintptr_t item = (uintptr_t)popped;
        EXPECT(item > tally->last_popped_from[item % MAX_WORKERS]);
        tally->last_popped_from[item % MAX_WORKERS] = item;
        tally->balance -= (int64_t)item;
    }
}

static void end_queue(void)
{
    EXPECT(take_balance() == 0 && !conclock_queue_try_pop(queue, NULL));
    conclock_queue_destroy(queue, NULL);
}

/* Tokens go from a pool, where receivers wait, through narrows, where senders do, and back. */
static void begin_channel(const void *variant, unsigned workers)
{
    (void)variant;
    tokens = 1 + choose(workers);
    pool = conclock_channel_create(tokens);
    narrows = conclock_channel_create(1 + choose(2));
    EXPECT(pool != NULL && narrows != NULL);
    for (unsigned token = 0; token < tokens; token++)
        SUCCEED(conclock_channel_send(pool, (void *)((uintptr_t)1 << token)));
}

static void send_somehow(conclock_channel_t *channel, void *item)
{
    const clockid_t clock = choose_clock();
    const struct timespec deadline = choose_deadline(clock);

    if (choose(4) == 0 && WATCHED(conclock_channel_try_send(channel, item)))
        return;
    if (choose(4) == 0 &&
        WATCHED(conclock_channel_send_until(channel, item, clock, &deadline)) == 0)
        return;
    SUCCEED(conclock_channel_send(channel, item));
}

static void *receive_somehow(conclock_channel_t *channel)
{
    const clockid_t clock = choose_clock();
    const struct timespec deadline = choose_deadline(clock);
    void *item;

    if (choose(4) == 0 && WATCHED(conclock_channel_try_receive(channel, &item)))
        return item;
    if (choose(4) == 0 &&
        WATCHED(conclock_channel_receive_until(channel, &item, clock, &deadline)) == 0)
        return item;
    SUCCEED(conclock_channel_receive(channel, &item));
    return item;
}

static void step_channel(unsigned worker)
{
    (void)worker;
    send_somehow(narrows, receive_somehow(pool));
    dawdle();
    send_somehow(pool, receive_somehow(narrows));
}

static void end_channel(void)
{
    uintptr_t found = 0;
    void *item;

    conclock_channel_close(pool);
    while (WATCHED(conclock_channel_receive(pool, &item)) == 0)
        found += (uintptr_t)item;
    EXPECT(found == ((uintptr_t)1 << tokens) - 1 && !conclock_channel_try_receive(narrows, NULL));
    conclock_channel_destroy(pool, NULL);
    conclock_channel_destroy(narrows, NULL);
}

const struct workload flow_workloads[] = {
    {"counters", NULL, begin_counters, step_counters, end_counters},
    {"queue", NULL, begin_queue, step_queue, end_queue},
    {"channel", NULL, begin_channel, step_channel, end_channel},
    {NULL},
};
