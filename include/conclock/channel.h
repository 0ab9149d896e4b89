/*
 * A bounded FIFO queue on which senders wait for room and receivers for items, each in order of
 * arrival. No call is a cancellation point, and a signal does not end a wait.
 *
 *                                       may overlap with
 *   sends, receives, close, is_closed   each other
 *   destroy                             nothing but a call whose effect its caller has seen
 *
 * Any pointer is an item, even null. An item passes to the thread that receives it, which sees what
 * was written before the send and may free it at once. If a send fails, the sender keeps it.
 */
#ifndef CONCLOCK_CHANNEL_H
#define CONCLOCK_CHANNEL_H

#include <conclock/api.h>

typedef struct conclock_channel conclock_channel_t;

/* Returns an open channel, or null if the capacity is zero or there is no memory for it. */
CONCLOCK_API conclock_channel_t *conclock_channel_create(size_t capacity);

/* Passes each item that is left to `release`, unless that is null. A null channel is ignored. */
CONCLOCK_API void conclock_channel_destroy(conclock_channel_t *channel,
                                           void (*release)(void *item));

/* Waits for room. Returns 0, or EPIPE if the channel is closed before the item is in it. */
CONCLOCK_API int conclock_channel_send(conclock_channel_t *channel, void *item);

/* Waits for an item. Returns 0, or EPIPE if the channel is closed and empty. `item` may be null. */
CONCLOCK_API int conclock_channel_receive(conclock_channel_t *channel, void **item);

/* These return false where the calls above would wait or fail. */
CONCLOCK_API bool conclock_channel_try_send(conclock_channel_t *channel, void *item);
CONCLOCK_API bool conclock_channel_try_receive(conclock_channel_t *channel, void **item);

/*
 * These also return ETIMEDOUT, or EINVAL for a bad clock or deadline, with nothing sent or
 * received. A call that need not wait does not time out, even if its deadline has passed.
 */
CONCLOCK_API int conclock_channel_send_until(conclock_channel_t *channel, void *item,
                                             clockid_t clock, const struct timespec *deadline);
CONCLOCK_API int conclock_channel_receive_until(conclock_channel_t *channel, void **item,
                                                clockid_t clock, const struct timespec *deadline);

/* Ends every wait and refuses every later send. Receivers drain what is left. May be repeated. */
CONCLOCK_API void conclock_channel_close(conclock_channel_t *channel);
CONCLOCK_API bool conclock_channel_is_closed(conclock_channel_t *channel);

#endif
