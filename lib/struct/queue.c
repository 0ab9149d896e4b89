/*
 * Michael and Scott's two-lock queue, with many items in a node. Producers fill the last node under
 * the tail lock, and consumers empty the first under the head lock. A node that has been emptied
 * stays, as the dummy, until it has a successor, so neither end ever changes the other's pointer.
 *
 * The ends meet only in a node's `filled` and `next`, which a producer releases and a consumer
 * acquires. Setting `next` is the producers' last touch of a node.
 */
#include "base/annotate.h"
#include "lock/twophase.h"
#include "sys/memory.h"

#include <conclock/queue.h>

/* Bytes in a node. Smaller calls malloc more often; larger makes an idle queue dearer. */
#define SMALL_NODE ((size_t)2048)
/* A queue longer than this has nodes of this size, whose pages can go back to the kernel. */
#define LARGE_NODE (2 * MEMORY_LARGE)

struct node {
    _Atomic(struct node *) next;
    _Atomic uint32_t filled;
    uint32_t capacity;
    void *items[];
};

struct conclock_queue {
    CACHE_ALIGNED struct twophase head_lock;
    struct node *head;
    uint32_t taken;
    /* What `filled` was at the last look, so that consumers seldom read a line that is changing. */
    uint32_t available;

    CACHE_ALIGNED struct twophase tail_lock;
    struct node *tail;
    /* Bytes in linked nodes. Only chooses the size of the next. */
    _Atomic size_t size;
};

static size_t node_size(const struct node *node)
{
    return sizeof *node + node->capacity * sizeof(void *);
}

static struct node *create_node(size_t size)
{
    struct node *const node = memory_allocate(size, _Alignof(struct node));

    if (node != NULL) {
        atomic_init(&node->next, NULL);
        atomic_init(&node->filled, 0);
        node->capacity = (uint32_t)((size - sizeof *node) / sizeof(void *));
    }
    return node;
}

static void destroy_node(struct node *node)
{
    memory_discard(node, node_size(node));
    memory_free(node);
}

conclock_queue_t *conclock_queue_create(void)
{
    conclock_queue_t *const queue = memory_allocate_zeroed(sizeof *queue, CACHE_LINE);

    if (queue == NULL)
        return NULL;
    queue->head = queue->tail = create_node(SMALL_NODE);
    atomic_init(&queue->size, SMALL_NODE);
    if (queue->head != NULL)
        return queue;
    memory_free(queue);
    return NULL;
}

void conclock_queue_destroy(conclock_queue_t *queue, void (*release)(void *item))
{
    if (queue == NULL)
        return;

    /* A push whose item has been popped may still be on its way out. */
    twophase_lock(&queue->tail_lock);
    twophase_unlock(&queue->tail_lock);
    annotate_acquire(queue);

    uint32_t index = queue->taken;

    for (struct node *node = queue->head; node != NULL; index = 0) {
        struct node *const next = atom_load(&node->next, RELAXED);

        for (; release != NULL && index < atom_load(&node->filled, RELAXED); index++)
            release(node->items[index]);
        destroy_node(node);
        node = next;
    }
    memory_free(queue);
}

/* With the tail lock. */
static inline bool try_append(struct node *node, void *item)
{
    const uint32_t filled = atom_load(&node->filled, RELAXED);

    if (UNLIKELY(filled == node->capacity))
        return false;
    node->items[filled] = item;
    atom_store(&node->filled, filled + 1, RELEASE);
    return true;
}

static NOINLINE int push_with_new_node(conclock_queue_t *queue, void *item)
{
    const bool is_long = atom_load(&queue->size, RELAXED) > LARGE_NODE;
    struct node *const node = create_node(is_long ? LARGE_NODE : SMALL_NODE);

    if (node == NULL)
        return ENOMEM;
    twophase_lock(&queue->tail_lock);

    /* Another producer may have made room meanwhile. */
    const bool needed = !try_append(queue->tail, item);

    if (needed) {
        try_append(node, item);
        atom_add(&queue->size, node_size(node), RELAXED);
        atom_store(&queue->tail->next, node, RELEASE);
        queue->tail = node;
    }
    twophase_unlock(&queue->tail_lock);
    if (!needed)
        memory_free(node);
    return 0;
}

int conclock_queue_push(conclock_queue_t *queue, void *item)
{
    annotate_release(queue);
    twophase_lock(&queue->tail_lock);

    const bool appended = try_append(queue->tail, item);

    twophase_unlock(&queue->tail_lock);
    return LIKELY(appended) ? 0 : push_with_new_node(queue, item);
}

/* With the head lock. Steps past a dummy that has a successor, and returns it to be freed. */
static NOINLINE struct node *drop_dummy(conclock_queue_t *queue)
{
    struct node *const dummy = queue->head;
    struct node *const next = atom_load(&dummy->next, ACQUIRE);

    if (next == NULL)
        return NULL;
    queue->head = next;
    queue->taken = 0;
    atom_sub(&queue->size, node_size(dummy), RELAXED);
    return dummy;
}

bool conclock_queue_try_pop(conclock_queue_t *queue, void **item)
{
    struct node *dropped = NULL;

    twophase_lock(&queue->head_lock);
    if (queue->taken == queue->available) {
        if (UNLIKELY(queue->taken == queue->head->capacity))
            dropped = drop_dummy(queue);
        queue->available = atom_load(&queue->head->filled, ACQUIRE);
    }

    const bool found = queue->taken < queue->available;

    if (found) {
        if (item != NULL)
            *item = queue->head->items[queue->taken];
        queue->taken++;
        annotate_acquire(queue);
    }
    twophase_unlock(&queue->head_lock);
    if (UNLIKELY(dropped != NULL))
        destroy_node(dropped);
    return found;
}
