/*
 * liburcu's cds_lfht and cds_wfcq. The table is sized ahead and uses the default flavour of RCU,
 * with its read side inlined; the queue has its head and tail on separate cache lines.
 */
#define _LGPL_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "struct/adapters.h"

#include <stdlib.h>
#include <urcu/urcu-memb.h>

#include <urcu/rculfhash.h>
#include <urcu/wfcqueue.h>

struct entry {
    struct cds_lfht_node node;
    uint64_t key;
    void *value;
    struct rcu_head rcu;
};

static unsigned long hash(uint64_t key)
{
    const uint64_t product = key * UINT64_C(0x9e3779b97f4a7c15);

    return (unsigned long)(product ^ (product >> 32));
}

static int has_key(struct cds_lfht_node *node, const void *key)
{
    return ((struct entry *)node)->key == *(const uint64_t *)key;
}

static void *map_create(size_t expected)
{
    unsigned long size = 1;

    while (size < expected)
        size *= 2;
    return cds_lfht_new_flavor(size, size, 0,
                               expected > 0 ? 0 : CDS_LFHT_AUTO_RESIZE | CDS_LFHT_ACCOUNTING,
                               &urcu_memb_flavor, NULL);
}

static struct entry *look_up(void *table, uint64_t key)
{
    struct cds_lfht_iter iterator;

    cds_lfht_lookup(table, hash(key), has_key, &key, &iterator);
    return (struct entry *)cds_lfht_iter_get_node(&iterator);
}

static bool map_insert(void *table, uint64_t key, void *value)
{
    struct entry *const entry = malloc(sizeof *entry);

    if (entry == NULL)
        return false;
    *entry = (struct entry){.key = key, .value = value};
    urcu_memb_read_lock();

    const bool added =
        cds_lfht_add_unique(table, hash(key), has_key, &key, &entry->node) == &entry->node;

    urcu_memb_read_unlock();
    if (!added)
        free(entry);
    return added;
}

static bool map_get(void *table, uint64_t key, void **value)
{
    urcu_memb_read_lock();

    const struct entry *const entry = look_up(table, key);

    if (entry != NULL)
        *value = entry->value;
    urcu_memb_read_unlock();
    return entry != NULL;
}

static void free_entry(struct rcu_head *rcu)
{
    free((char *)rcu - offsetof(struct entry, rcu));
}

static bool map_remove(void *table, uint64_t key)
{
    urcu_memb_read_lock();

    struct entry *const entry = look_up(table, key);
    const bool removed = entry != NULL && cds_lfht_del(table, &entry->node) == 0;

    urcu_memb_read_unlock();
    if (removed)
        urcu_memb_call_rcu(&entry->rcu, free_entry);
    return removed;
}

ADAPTER const struct table_adapter map = {
    map_create,
    map_insert,
    map_get,
    map_remove,
    urcu_memb_register_thread,
    urcu_memb_unregister_thread,
};

struct ends {
    _Alignas(128) struct cds_wfcq_head head;
    _Alignas(128) struct cds_wfcq_tail tail;
};

struct parcel {
    struct cds_wfcq_node node;
    void *item;
};

static void *queue_create(void)
{
    struct ends *const ends = aligned_alloc(_Alignof(struct ends), sizeof *ends);

    if (ends != NULL)
        cds_wfcq_init(&ends->head, &ends->tail);
    return ends;
}

static bool queue_push(void *object, void *item)
{
    struct ends *const ends = object;
    struct parcel *const parcel = malloc(sizeof *parcel);

    if (parcel == NULL)
        return false;
    cds_wfcq_node_init(&parcel->node);
    parcel->item = item;
    cds_wfcq_enqueue(&ends->head, &ends->tail, &parcel->node);
    return true;
}

static bool queue_try_pop(void *object, void **item)
{
    struct ends *const ends = object;
    struct parcel *const parcel =
        (struct parcel *)cds_wfcq_dequeue_blocking(&ends->head, &ends->tail);

    if (parcel == NULL)
        return false;
    *item = parcel->item;
    free(parcel);
    return true;
}

ADAPTER const struct queue_adapter queue = {queue_create, queue_push, queue_try_pop};
