/*
 * An unbounded FIFO queue with a lock at each end, so that producers and consumers do not wait for
 * each other. It gives memory back as it drains. To wait for an item, use a channel.
 *
 *                   may overlap with
 *   push, try_pop   each other
 *   destroy         nothing but a push whose item has been popped
 *
 * Any pointer is an item, even null. An item passes to the thread that pops it, which sees what was
 * written before the push and may free it at once.
 */
#ifndef CONCLOCK_QUEUE_H
#define CONCLOCK_QUEUE_H

#include <conclock/api.h>

typedef struct conclock_queue conclock_queue_t;

/* Returns an empty queue, or null if there is no memory. */
CONCLOCK_API conclock_queue_t *conclock_queue_create(void);

/* Passes each item that is left to `release`, unless that is null. A null queue is ignored. */
CONCLOCK_API void conclock_queue_destroy(conclock_queue_t *queue, void (*release)(void *item));

/* Returns 0, or ENOMEM with nothing changed. */
CONCLOCK_API int conclock_queue_push(conclock_queue_t *queue, void *item);

/* Takes the oldest item, into `item` unless that is null. Returns false only if there is none. */
CONCLOCK_API bool conclock_queue_try_pop(conclock_queue_t *queue, void **item);

#endif
