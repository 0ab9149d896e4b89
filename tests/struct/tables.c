#include "struct/tables.h"

#include <conclock/dict.h>

#include <stdlib.h>
#include <string.h>

static void *map_create(size_t expected)
{
    return conclock_map_create(expected);
}

static void map_destroy(void *table, void (*release)(void *value))
{
    conclock_map_destroy(table, release);
}

static int map_insert(void *table, uint64_t key, void *value)
{
    return conclock_map_insert(table, key, value);
}

static int map_put(void *table, uint64_t key, void *value, void **replaced)
{
    return conclock_map_put(table, key, value, replaced);
}

static bool map_get(void *table, uint64_t key, void **value)
{
    return conclock_map_get(table, key, value);
}

static bool map_remove(void *table, uint64_t key, void **value)
{
    return conclock_map_remove(table, key, value);
}

static int map_update(void *table, uint64_t key, conclock_map_updater_t updater, void *context)
{
    return conclock_map_update(table, key, updater, context);
}

static size_t map_count(void *table)
{
    return conclock_map_count(table);
}

static bool map_visit(void *table, conclock_map_visitor_t visitor, void *context)
{
    return conclock_map_visit(table, visitor, context);
}

/* A number as a dict's key: its own bytes, over and over, to one of several lengths. */
struct spelling {
    uint64_t words[4];
    size_t length;
};

static struct spelling spell(uint64_t key)
{
    return (struct spelling){{key, key, key, key}, sizeof key + key % 23};
}

static void *dict_create(size_t expected)
{
    return conclock_dict_create(expected);
}

static void dict_destroy(void *table, void (*release)(void *value))
{
    conclock_dict_destroy(table, release);
}

static int dict_insert(void *table, uint64_t key, void *value)
{
    const struct spelling text = spell(key);

    return conclock_dict_insert(table, text.words, text.length, value);
}

static int dict_put(void *table, uint64_t key, void *value, void **replaced)
{
    const struct spelling text = spell(key);

    return conclock_dict_put(table, text.words, text.length, value, replaced);
}

static bool dict_get(void *table, uint64_t key, void **value)
{
    const struct spelling text = spell(key);

    return conclock_dict_get(table, text.words, text.length, value);
}

static bool dict_remove(void *table, uint64_t key, void **value)
{
    const struct spelling text = spell(key);

    return conclock_dict_remove(table, text.words, text.length, value);
}

static int dict_update(void *table, uint64_t key, conclock_map_updater_t updater, void *context)
{
    const struct spelling text = spell(key);

    return conclock_dict_update(table, text.words, text.length, updater, context);
}

static size_t dict_count(void *table)
{
    return conclock_dict_count(table);
}

struct relay {
    conclock_map_visitor_t visitor;
    void *context;
};

static bool relay_entry(const void *bytes, size_t length, void *value, void *context)
{
    const struct relay *const relay = context;
    uint64_t key = 0;

    memcpy(&key, bytes, sizeof key);

    const struct spelling text = spell(key);

    if (length != text.length || memcmp(bytes, text.words, length) != 0)
        abort();
    return relay->visitor(key, value, relay->context);
}

static bool dict_visit(void *table, conclock_map_visitor_t visitor, void *context)
{
    struct relay relay = {visitor, context};

    return conclock_dict_visit(table, relay_entry, &relay);
}

const struct table_kind table_kinds[TABLE_KINDS] = {
    {map_create, map_destroy, map_insert, map_put, map_get, map_remove, map_update, map_count,
     map_visit},
    {dict_create, dict_destroy, dict_insert, dict_put, dict_get, dict_remove, dict_update,
     dict_count, dict_visit},
};
