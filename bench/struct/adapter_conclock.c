/* Our structures, through the shared library. */
#include "struct/adapters.h"

#include <conclock.h>

#define CHAINS 101U

static void *map_create(size_t expected)
{
    return conclock_map_create(expected);
}

static bool map_insert(void *table, uint64_t key, void *value)
{
    return conclock_map_insert(table, key, value) == 0;
}

static bool map_get(void *table, uint64_t key, void **value)
{
    return conclock_map_get(table, key, value);
}

static bool map_remove(void *table, uint64_t key)
{
    return conclock_map_remove(table, key, NULL);
}

ADAPTER const struct table_adapter map = {map_create, map_insert, map_get, map_remove, NULL, NULL};

static void *dict_create(size_t expected)
{
    return conclock_dict_create(expected);
}

static bool dict_insert(void *table, uint64_t key, void *value)
{
    const struct long_key bytes = lengthen(key);

    return conclock_dict_insert(table, &bytes, sizeof bytes, value) == 0;
}

static bool dict_get(void *table, uint64_t key, void **value)
{
    const struct long_key bytes = lengthen(key);

    return conclock_dict_get(table, &bytes, sizeof bytes, value);
}

static bool dict_remove(void *table, uint64_t key)
{
    const struct long_key bytes = lengthen(key);

    return conclock_dict_remove(table, &bytes, sizeof bytes, NULL);
}

ADAPTER const struct table_adapter dict = {dict_create, dict_insert, dict_get,
                                           dict_remove, NULL,        NULL};

static void *one_lock_create(size_t expected)
{
    (void)expected;
    return conclock_list_create(CONCLOCK_LIST_ONE_LOCK);
}

static void *hand_over_hand_create(size_t expected)
{
    (void)expected;
    return conclock_list_create(CONCLOCK_LIST_HAND_OVER_HAND);
}

static void *hybrid_create(size_t expected)
{
    (void)expected;
    return conclock_list_create(CONCLOCK_LIST_HYBRID);
}

static bool list_insert(void *list, uint64_t key, void *value)
{
    return conclock_list_insert(list, key, value) == 0;
}

static bool list_get(void *list, uint64_t key, void **value)
{
    return conclock_list_get(list, key, value);
}

ADAPTER const struct table_adapter one_lock = {
    .create = one_lock_create, .insert = list_insert, .get = list_get};
ADAPTER const struct table_adapter hand_over_hand = {
    .create = hand_over_hand_create, .insert = list_insert, .get = list_get};
ADAPTER const struct table_adapter hybrid = {
    .create = hybrid_create, .insert = list_insert, .get = list_get};

/* The textbook's hash table: a fixed number of locked lists. */
static void *chains_create(size_t expected)
{
    static void *lists[CHAINS];

    for (uint32_t index = 0; index < CHAINS; index++) {
        lists[index] = one_lock_create(expected);
        if (lists[index] == NULL)
            return NULL;
    }
    return lists;
}

static bool chains_insert(void *lists, uint64_t key, void *value)
{
    return list_insert(((void **)lists)[key % CHAINS], key, value);
}

static bool chains_get(void *lists, uint64_t key, void **value)
{
    return list_get(((void **)lists)[key % CHAINS], key, value);
}

ADAPTER const struct table_adapter chains = {
    .create = chains_create, .insert = chains_insert, .get = chains_get};

static void *queue_create(void)
{
    return conclock_queue_create();
}

static bool queue_push(void *object, void *item)
{
    return conclock_queue_push(object, item) == 0;
}

static bool queue_try_pop(void *object, void **item)
{
    return conclock_queue_try_pop(object, item);
}

ADAPTER const struct queue_adapter queue = {queue_create, queue_push, queue_try_pop};

static void *exact_create(int64_t threshold)
{
    (void)threshold;
    return conclock_counter_create();
}

static void exact_add(void *counter, int64_t amount)
{
    conclock_counter_add(counter, amount);
}

static int64_t exact_sum(void *counter)
{
    return conclock_counter_get(counter);
}

ADAPTER const struct counter_adapter exact = {exact_create, exact_add, exact_sum, NULL};

static void *sloppy_create(int64_t threshold)
{
    return conclock_sloppy_create(threshold);
}

static void sloppy_add(void *counter, int64_t amount)
{
    conclock_sloppy_add(counter, amount);
}

static int64_t sloppy_sum(void *counter)
{
    return conclock_sloppy_sum(counter);
}

static int64_t sloppy_read(void *counter)
{
    return conclock_sloppy_read(counter);
}

ADAPTER const struct counter_adapter sloppy = {sloppy_create, sloppy_add, sloppy_sum, sloppy_read};
