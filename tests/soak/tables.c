/*
 * The list, the map and the dict. Each worker owns some keys and knows which of them are present,
 * while the table grows under it. It also looks up the keys of others, whose values must be whole.
 */
#include "soak/soak.h"

#include <conclock.h>

enum {
    MAX_KEYS_EACH = 2048
};

enum table {
    LIST,
    MAP,
    DICT
};

static const enum table list_variant = LIST;
static const enum table map_variant = MAP;
static const enum table dict_variant = DICT;

static enum table table;
static conclock_list_t *list;
static conclock_map_t *map;
static conclock_dict_t *dict;
static unsigned keys_each;
static bool present[MAX_WORKERS][MAX_KEYS_EACH];

static void *value_of(uint64_t key)
{
    return (void *)(uintptr_t)(key * 7 + 1);
}

static void insert(uint64_t key)
{
    if (table == LIST)
        SUCCEED(conclock_list_insert(list, key, value_of(key)));
    else if (table == MAP)
        SUCCEED(conclock_map_insert(map, key, value_of(key)));
    else
        SUCCEED(conclock_dict_insert(dict, &key, sizeof key, value_of(key)));
}

static bool get(uint64_t key)
{
    void *value = NULL;
    const bool found = table == LIST  ? WATCHED(conclock_list_get(list, key, &value))
                       : table == MAP ? WATCHED(conclock_map_get(map, key, &value))
                                      : WATCHED(conclock_dict_get(dict, &key, sizeof key, &value));

    EXPECT(!found || value == value_of(key));
    return found;
}

static void take_out(uint64_t key)
{
    void *value = NULL;
    const bool found = table == LIST ? WATCHED(conclock_list_remove(list, key, &value))
                       : table == MAP
                           ? WATCHED(conclock_map_remove(map, key, &value))
                           : WATCHED(conclock_dict_remove(dict, &key, sizeof key, &value));

    EXPECT(found && value == value_of(key));
}

struct census {
    unsigned worker;
    size_t seen;
};

static bool count_own(uint64_t key, void *value, void *context)
{
    struct census *census = context;

    EXPECT(value == value_of(key));
    census->seen += key % MAX_WORKERS == census->worker;
    return true;
}

static bool count_own_bytes(const void *bytes, size_t length, void *value, void *context)
{
    uint64_t key;

    EXPECT(length == sizeof key);
    memcpy(&key, bytes, sizeof key);
    return count_own(key, value, context);
}

static size_t keys_present(unsigned worker)
{
    size_t total = 0;

    for (unsigned index = 0; index < keys_each; index++)
        total += present[worker][index];
    return total;
}

static void visit(unsigned worker)
{
    struct census census = {worker, 0};

    if (table == LIST)
        WATCHED(conclock_list_visit(list, count_own, &census));
    else if (table == MAP)
        WATCHED(conclock_map_visit(map, count_own, &census));
    else
        WATCHED(conclock_dict_visit(dict, count_own_bytes, &census));
    EXPECT(census.seen == keys_present(worker));
}

static void begin(const void *variant, unsigned workers)
{
    static const conclock_list_policy_t policies[] = {
        CONCLOCK_LIST_ONE_LOCK, CONCLOCK_LIST_HAND_OVER_HAND, CONCLOCK_LIST_HYBRID};

    (void)workers;
    table = *(const enum table *)variant;
    keys_each = (table == LIST ? 32 : MAX_KEYS_EACH) >> choose(6);
    memset(present, 0, sizeof present);
    list = conclock_list_create(policies[choose(COUNT_OF(policies))]);
    map = conclock_map_create(0);
    dict = conclock_dict_create(0);
    EXPECT(list != NULL && map != NULL && dict != NULL);
}

static void step(unsigned worker)
{
    const unsigned index = choose(keys_each);
    const uint64_t key = (uint64_t)index * MAX_WORKERS + worker;
    bool *is_present = &present[worker][index];

    EXPECT(get(key) == *is_present);
    if (*is_present)
        take_out(key);
    else
        insert(key);
    *is_present = !*is_present;

    get(choose(keys_each * MAX_WORKERS));
    if (choose(512) == 0)
        visit(worker);
}

static void end(void)
{
    size_t total = 0;

    for (unsigned worker = 0; worker < MAX_WORKERS; worker++) {
        visit(worker);
        total += keys_present(worker);
    }
    EXPECT(conclock_list_count(list) + conclock_map_count(map) + conclock_dict_count(dict) ==
           total);
    conclock_list_destroy(list, NULL);
    conclock_map_destroy(map, NULL);
    conclock_dict_destroy(dict, NULL);
}

const struct workload table_workloads[] = {
    {"list", &list_variant, begin, step, end},
    {"map", &map_variant, begin, step, end},
    {"dict", &dict_variant, begin, step, end},
    {NULL},
};
