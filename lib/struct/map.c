/* The map: a table whose words are the keys, reversibly hashed, and whose items are the values. */
#include "base/annotate.h"
#include "struct/glance.h"
#include "sys/memory.h"

#include <conclock/map.h>

struct conclock_map {
    struct table table;
};

struct map_visit {
    const conclock_map_t *map;
    conclock_map_visitor_t visitor;
    void *context;
};

conclock_map_t *conclock_map_create(size_t expected)
{
    conclock_map_t *const map = memory_allocate_zeroed(sizeof *map, CACHE_LINE);

    if (map == NULL || table_init(&map->table, expected))
        return map;
    memory_free(map);
    return NULL;
}

static bool release_value(uint64_t word, void *value, void *context)
{
    void (*const *const release)(void *) = context;

    (void)word;
    (*release)(value);
    return true;
}

void conclock_map_destroy(conclock_map_t *map, void (*release)(void *value))
{
    if (map == NULL)
        return;
    annotate_acquire(map);
    if (release != NULL)
        table_visit(&map->table, release_value, &release);
    table_destroy(&map->table);
    memory_free(map);
}

static NOINLINE bool get_slow(const conclock_map_t *map, uint64_t word, void **value)
{
    const struct probe probe = {word, NULL};
    const bool found = table_get(&map->table, &probe, value);

    annotate_acquire(map);
    return found;
}

static ALWAYS_INLINE bool get(const conclock_map_t *map, uint64_t word, void **value)
{
    static const struct slot absent;
    struct glance glance;

    if (!glance_at(&map->table, word, &absent, &glance))
        return get_slow(map, word, value);
    glance_deliver(&glance, value);
    annotate_acquire(map);
    return glance.found != 0;
}

bool conclock_map_get(const conclock_map_t *map, uint64_t key, void **value)
{
    return get(map, table_hash(&map->table, key), value);
}

static bool open_key(conclock_map_t *map, uint64_t word, bool may_add, struct place *place)
{
    const struct probe probe = {word, NULL};

    if (!table_open(&map->table, &probe, may_add, place))
        return false;
    annotate_acquire(map);
    annotate_release(map);
    return true;
}

/* This and remove look first, so that a call that changes nothing takes no line from a reader. */
int conclock_map_insert(conclock_map_t *map, uint64_t key, void *value)
{
    const uint64_t word = table_hash(&map->table, key);
    struct place place;

    if (get(map, word, NULL))
        return EEXIST;
    if (!open_key(map, word, true, &place))
        return ENOMEM;
    if (place.value != NULL) {
        table_close(&map->table, &place);
        return EEXIST;
    }
    table_add(&map->table, &place, word, value);
    return 0;
}

bool conclock_map_remove(conclock_map_t *map, uint64_t key, void **value)
{
    const uint64_t word = table_hash(&map->table, key);
    struct place place;

    if (!get(map, word, NULL) || !open_key(map, word, false, &place))
        return false;
    if (place.value == NULL) {
        table_close(&map->table, &place);
        return false;
    }

    void *const removed = table_remove(&map->table, &place);

    if (value != NULL)
        *value = removed;
    return true;
}

int conclock_map_put(conclock_map_t *map, uint64_t key, void *value, void **replaced)
{
    const uint64_t word = table_hash(&map->table, key);
    struct place place;
    void *previous = NULL;

    if (!open_key(map, word, true, &place))
        return ENOMEM;
    if (place.value != NULL)
        previous = table_replace(&map->table, &place, value);
    else
        table_add(&map->table, &place, word, value);
    if (replaced != NULL)
        *replaced = previous;
    return 0;
}

int conclock_map_update(conclock_map_t *map, uint64_t key, conclock_map_updater_t updater,
                        void *context)
{
    const uint64_t word = table_hash(&map->table, key);
    struct place place;

    if (!open_key(map, word, true, &place))
        return ENOMEM;

    const bool present = place.value != NULL;
    void *value = present ? atom_load(place.value, RELAXED) : NULL;
    const bool keep = updater(&value, present, context);

    annotate_release(map);
    if (present && keep)
        table_replace(&map->table, &place, value);
    else if (present)
        table_remove(&map->table, &place);
    else if (keep)
        table_add(&map->table, &place, word, value);
    else
        table_close(&map->table, &place);
    return 0;
}

size_t conclock_map_count(const conclock_map_t *map)
{
    return table_count(&map->table);
}

static bool visit_entry(uint64_t word, void *value, void *context)
{
    const struct map_visit *const visit = context;

    annotate_acquire(visit->map);

    const bool go_on =
        visit->visitor(table_unhash(&visit->map->table, word), value, visit->context);

    annotate_release(visit->map);
    return go_on;
}

bool conclock_map_visit(conclock_map_t *map, conclock_map_visitor_t visitor, void *context)
{
    struct map_visit visit = {map, visitor, context};

    return table_visit(&map->table, visit_entry, &visit);
}
