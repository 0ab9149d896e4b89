/*
 * The queue and the channel, against one model of a FIFO.
 *
 *   call        queue     channel
 *   s  r                  send, receive
 *   S  R                  the same, with a deadline
 *   +  -        push, try_pop or try_send, try_receive
 *   c                     close
 */
#include "history.h"

#include <limits.h>

/* Results, beside the item that a receive gives and the zero that a send does. */
enum {
    WOULD_WAIT = -1,
    CLOSED = -2,
    NO_MEMORY = -3,
};

static conclock_queue_t *queue;
static conclock_channel_t *channel;

static bool explain(struct contents *fifo, const struct call *call)
{
    const bool sends = call->function == 's' || call->function == 'S' || call->function == '+';
    const bool must_wait = fifo->count == (sends ? fifo->capacity : 0);
    const bool is_try = call->function == '+' || call->function == '-';

    if (call->function == 'c')
        return fifo->closed = true;
    if (call->result == NO_MEMORY)
        return true;
    if (fifo->closed && (sends || must_wait))
        return call->result == (is_try ? WOULD_WAIT : CLOSED);
    if (must_wait)
        return call->result == WOULD_WAIT;
    if (sends) {
        fifo->items[fifo->count++] = call->value;
        return call->result == 0;
    }

    const int oldest = fifo->items[0];

    fifo->count--;
    for (int i = 0; i < fifo->count; i++)
        fifo->items[i] = fifo->items[i + 1];
    return call->result == oldest;
}

static void call_queue(struct call *call)
{
    void *item = NULL;

    if (call->function == '+')
        call->result = conclock_queue_push(queue, wrap(call->value)) == 0 ? 0 : NO_MEMORY;
    else
        call->result = conclock_queue_try_pop(queue, &item) ? unwrap(item) : WOULD_WAIT;
}

/* How many items fill a node, found by pushing until the queue takes more memory. */
static int node_capacity(void)
{
    conclock_queue_t *const probe = conclock_queue_create();
    const size_t blocks = model_blocks_in_use();
    int pushes = 0;

    for (; model_blocks_in_use() == blocks; pushes++)
        conclock_queue_push(probe, NULL);
    conclock_queue_destroy(probe, NULL);
    return pushes - 1;
}

/* Starts with an empty queue that has room for one more item in its node. */
static void check_queue(const void *script)
{
    static const struct structure structure = {call_queue, explain};

    queue = conclock_queue_create();
    for (int left = node_capacity() - 1; left > 0; left--) {
        conclock_queue_push(queue, NULL);
        conclock_queue_try_pop(queue, NULL);
    }
    allow_allocation_failure();
    check_history(&structure, script, (struct contents){.capacity = INT_MAX});
    conclock_queue_destroy(queue, NULL);
    EXPECT(model_blocks_in_use() == 0, "lifetime: the queue leaks");
}

static int use_channel(const struct call *call, void **item, const struct timespec *deadline)
{
    switch (call->function) {
    case 's':
        return conclock_channel_send(channel, wrap(call->value));
    case 'S':
        return conclock_channel_send_until(channel, wrap(call->value), CLOCK_MONOTONIC, deadline);
    case '+':
        return conclock_channel_try_send(channel, wrap(call->value)) ? 0 : EAGAIN;
    case 'r':
        return conclock_channel_receive(channel, item);
    case 'R':
        return conclock_channel_receive_until(channel, item, CLOCK_MONOTONIC, deadline);
    case '-':
        return conclock_channel_try_receive(channel, item) ? 0 : EAGAIN;
    default:
        conclock_channel_close(channel);
        return 0;
    }
}

static void call_channel(struct call *call)
{
    const struct timespec deadline = time_in(SOON);
    void *item = NULL;
    const int error = use_channel(call, &item, &deadline);

    if (error == EPIPE)
        call->result = CLOSED;
    else if (error == EAGAIN || !in_time(error, &deadline))
        call->result = WOULD_WAIT;
    else
        call->result = item != NULL ? unwrap(item) : 0;
}

static void check_channel(const void *script)
{
    static const struct structure structure = {call_channel, explain};

    channel = conclock_channel_create(1);
    check_history(&structure, script, (struct contents){.capacity = 1});
}

static void receive_and_destroy(void)
{
    conclock_channel_receive(channel, NULL);
    conclock_channel_destroy(channel, NULL);
}

static void receiver_destroys_channel(void)
{
    channel = conclock_channel_create(1);
    spawn(receive_and_destroy);
    if (model_choose(2) == 0)
        conclock_channel_send(channel, NULL);
    else
        conclock_channel_close(channel);
    model_join();
}

static void pop_and_destroy(void)
{
    if (conclock_queue_try_pop(queue, NULL))
        conclock_queue_destroy(queue, NULL);
}

static void consumer_destroys_queue(void)
{
    queue = conclock_queue_create();
    spawn(pop_and_destroy);
    conclock_queue_push(queue, NULL);
    model_join();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    static const struct script queue_scripts[] = {
        {"ends", 3, NULL, {"+ + +", "- - -"}, "- - - -"},
        {"producers", 2, "+", {"+", "+", "- -"}, "- - - -"},
        {"consumers", 2, "+", {"+", "- -", "-"}, "- - -"},
    };
    static const struct script channel_scripts[] = {
        {"pair", 3, NULL, {"s s s", "r r r"}, "-"},
        {"senders", 2, "s", {"s", "s", "r r"}, "- -"},
        {"receive-deadline", 2, NULL, {"R", "r", "s s"}, "- -"},
        {"send-deadline", 2, "s", {"S", "s", "r r"}, "- -"},
        {"close", 2, NULL, {"s s", "r -", "+ c"}, "r r s"},
    };

    add_scripts("queue", check_queue, queue_scripts, LENGTH(queue_scripts));
    add("queue", "free", consumer_destroys_queue, 4);
    add_scripts("channel", check_channel, channel_scripts, LENGTH(channel_scripts));
    add("channel", "free", receiver_destroys_channel, 4);
}
