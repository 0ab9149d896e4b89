/*
 * A ring of items and two wait queues, under one lock. Senders wait only while the ring is full,
 * and receivers only while it is empty.
 *
 * Whoever ends a wait also does the waiter's work: it gives a receiver its item, or puts a sender's
 * item in the ring. So waiters are served in order, nobody is woken in vain, and a woken thread
 * does not touch the channel again.
 */
#include "base/annotate.h"
#include "lock/twophase.h"
#include "sys/memory.h"
#include "wait/sleep.h"

#include <conclock/channel.h>

/* In a queue's flags, under the lock and the guard: somebody may have joined it, or be about to. */
#define AWAITED 1U

struct conclock_channel {
    struct twophase lock;
    size_t first;
    size_t count;
    size_t capacity;
    struct waitq senders;
    struct waitq receivers;
    bool closed;
    void *ring[];
};

/* One send or receive. While it waits, `item` and `result` belong to whoever claims it. */
struct transfer {
    void *item;
    int result;
};

/* How a waker gets from a waiter to its transfer. */
struct wait {
    struct sleep_rules rules;
    struct transfer *transfer;
};

/* The functions from here to wait_in() are called with the lock. */

static void put_last(conclock_channel_t *channel, void *item)
{
    const size_t index = channel->first + channel->count++;

    channel->ring[index < channel->capacity ? index : index - channel->capacity] = item;
}

static void *take_first(conclock_channel_t *channel)
{
    void *const item = channel->ring[channel->first];

    channel->first = channel->first + 1 < channel->capacity ? channel->first + 1 : 0;
    channel->count--;
    return item;
}

/* Claims the longest waiter, if there is one, whose call will then return `result`. */
static struct transfer *claim(struct waitq *queue, int result, struct wake_list *woken)
{
    struct transfer *transfer = NULL;
    struct shield shield;

    if (LIKELY((atom_load(&queue->flags, RELAXED) & AWAITED) == 0))
        return NULL;
    waitq_guard(queue, &shield);
    if (waitq_claim_oldest(queue, woken)) {
        transfer = ((const struct wait *)sleep_rules_of(woken->last))->transfer;
        transfer->result = result;
    }
    if (waitq_is_empty(queue))
        atom_store(&queue->flags, 0, RELAXED);
    waitq_unguard(queue, &shield);
    return transfer;
}

/* These two return 0, EPIPE, or EAGAIN if the caller would have to wait. */

static int offer(conclock_channel_t *channel, void *item, struct wake_list *woken)
{
    if (channel->closed)
        return EPIPE;
    if (channel->count == channel->capacity)
        return EAGAIN;

    struct transfer *const receiver = claim(&channel->receivers, 0, woken);

    if (receiver != NULL)
        receiver->item = item;
    else
        put_last(channel, item);
    return 0;
}

static int collect(conclock_channel_t *channel, void **item, struct wake_list *woken)
{
    if (channel->count == 0)
        return channel->closed ? EPIPE : EAGAIN;
    *item = take_first(channel);

    const struct transfer *const sender = claim(&channel->senders, 0, woken);

    if (sender != NULL)
        put_last(channel, sender->item);
    return 0;
}

/* Releases the lock, waits, and returns the transfer's result. */
static int wait_in(conclock_channel_t *channel, struct waitq *queue, struct transfer *transfer,
                   const struct deadline *deadline)
{
    const struct wait wait = {{.unguard = waitq_unguard, .spins_first = waitq_is_empty(queue)},
                              transfer};
    struct shield shield;

    waitq_guard(queue, &shield);
    atom_store(&queue->flags, AWAITED, RELAXED);
    twophase_unlock(&channel->lock);
    return sleep_in_queue(queue, &shield, &wait.rules, deadline) == 0 ? transfer->result
                                                                      : ETIMEDOUT;
}

enum direction {
    SEND,
    RECEIVE,
};

/* Every send and receive. One that may not wait returns EAGAIN instead. */
static ALWAYS_INLINE int pass(conclock_channel_t *channel, enum direction direction, void **item,
                              bool may_wait, const struct deadline *deadline)
{
    struct wake_list woken = {NULL, NULL};
    struct transfer transfer = {direction == SEND ? *item : NULL, 0};

    annotate_release(channel);
    twophase_lock(&channel->lock);

    int result = direction == SEND ? offer(channel, transfer.item, &woken)
                                   : collect(channel, &transfer.item, &woken);

    if (result == EAGAIN && may_wait && !deadline_passed(deadline)) {
        result = wait_in(channel, direction == SEND ? &channel->senders : &channel->receivers,
                         &transfer, deadline);
    } else {
        twophase_unlock(&channel->lock);
        if (woken.first != NULL)
            wake_list_wake(&woken);
    }
    annotate_acquire(channel);
    if (direction == RECEIVE && result == 0 && item != NULL)
        *item = transfer.item;
    return result == EAGAIN && may_wait ? ETIMEDOUT : result;
}

static int pass_until(conclock_channel_t *channel, enum direction direction, void **item,
                      clockid_t clock, const struct timespec *when)
{
    struct deadline deadline;
    const int error = deadline_set(&deadline, clock, when);

    return error != 0 ? error : pass(channel, direction, item, true, &deadline);
}

conclock_channel_t *conclock_channel_create(size_t capacity)
{
    if (capacity == 0 || capacity > (SIZE_MAX - sizeof(conclock_channel_t)) / sizeof(void *))
        return NULL;

    conclock_channel_t *const channel =
        memory_allocate_zeroed(sizeof *channel + capacity * sizeof(void *), CACHE_LINE);

    if (channel != NULL)
        channel->capacity = capacity;
    return channel;
}

void conclock_channel_destroy(conclock_channel_t *channel, void (*release)(void *item))
{
    if (channel == NULL)
        return;
    annotate_acquire(channel);
    while (release != NULL && channel->count > 0)
        release(take_first(channel));
    memory_free(channel);
}

int conclock_channel_send(conclock_channel_t *channel, void *item)
{
    return pass(channel, SEND, &item, true, NULL);
}

bool conclock_channel_try_send(conclock_channel_t *channel, void *item)
{
    return pass(channel, SEND, &item, false, NULL) == 0;
}

int conclock_channel_send_until(conclock_channel_t *channel, void *item, clockid_t clock,
                                const struct timespec *deadline)
{
    return pass_until(channel, SEND, &item, clock, deadline);
}

int conclock_channel_receive(conclock_channel_t *channel, void **item)
{
    return pass(channel, RECEIVE, item, true, NULL);
}

bool conclock_channel_try_receive(conclock_channel_t *channel, void **item)
{
    return pass(channel, RECEIVE, item, false, NULL) == 0;
}

int conclock_channel_receive_until(conclock_channel_t *channel, void **item, clockid_t clock,
                                   const struct timespec *deadline)
{
    return pass_until(channel, RECEIVE, item, clock, deadline);
}

void conclock_channel_close(conclock_channel_t *channel)
{
    struct wake_list woken = {NULL, NULL};

    annotate_release(channel);
    twophase_lock(&channel->lock);
    channel->closed = true;
    while (claim(&channel->senders, EPIPE, &woken) != NULL ||
           claim(&channel->receivers, EPIPE, &woken) != NULL)
        continue;
    twophase_unlock(&channel->lock);
    wake_list_wake(&woken);
}

bool conclock_channel_is_closed(conclock_channel_t *channel)
{
    twophase_lock(&channel->lock);

    const bool closed = channel->closed;

    annotate_acquire(channel);
    twophase_unlock(&channel->lock);
    return closed;
}
