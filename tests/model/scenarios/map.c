/*
 * The map, against an array. Calls are i(nsert), p(ut), g(et), r(emove) and v(isit), on keys 0
 * to 9.
 *
 * A new map has two buckets of three slots, and its fourth entry splits the first. Keys are chosen
 * by their hashes: all but 9 start in that bucket, and the split moves the odd ones.
 */
#include "history.h"
#include "struct/table.h"
#include "sys/entropy.h"

#define KEYS 10
#define ABSENT 0
#define NO_MEMORY (-1)

static uint64_t keys[KEYS];
static conclock_map_t *map;
static GHOST bool refused[KEYS];

static bool explain(struct contents *array, const struct call *call)
{
    int *const entry = &array->items[call->digit];
    const int old = *entry;

    if (call->result == NO_MEMORY || call->function == 'v')
        return true;
    if (call->function == 'p' || (call->function == 'i' && old == ABSENT))
        *entry = call->value;
    if (call->function == 'r')
        *entry = ABSENT;
    return call->result == (call->function == 'i' && old != ABSENT ? EEXIST : old);
}

static bool note_key(uint64_t key, void *value, void *seen)
{
    int digit = 0;

    while (digit < KEYS && keys[digit] != key)
        digit++;
    EXPECT(digit < KEYS && unwrap(value) != ABSENT, "history: a visit saw a false entry");
    EXPECT(++((int *)seen)[digit] == 1, "history: a visit saw key %d twice", digit);
    return true;
}

/* The keys below `steady` are present throughout, unless there was no memory for them. */
static void visit(int steady)
{
    int seen[KEYS] = {0};

    conclock_map_visit(map, note_key, seen);
    for (int digit = 0; digit < steady; digit++)
        EXPECT(seen[digit] == 1 || refused[digit], "history: a visit missed key %d", digit);
}

static void call_map(struct call *call)
{
    const uint64_t key = keys[call->digit];
    void *old = NULL;
    int error = 0;

    if (call->function == 'i')
        error = conclock_map_insert(map, key, wrap(call->value));
    else if (call->function == 'p')
        error = conclock_map_put(map, key, wrap(call->value), &old);
    else if (call->function == 'g')
        conclock_map_get(map, key, &old);
    else if (call->function == 'r')
        conclock_map_remove(map, key, &old);
    else
        visit(call->digit);
    if (error == ENOMEM)
        refused[call->digit] = true;
    call->result = error == ENOMEM ? NO_MEMORY : old != NULL ? unwrap(old) : error;
}

static void check_map(const void *script)
{
    static const struct structure structure = {call_map, explain};

    map = conclock_map_create(0);
    allow_allocation_failure();
    check_history(&structure, script, (struct contents){0});
    conclock_map_destroy(map, NULL);
    EXPECT(model_blocks_in_use() == 0, "lifetime: the map leaks");
}

static void choose_keys(void)
{
    const struct table table = {.seed = entropy_seed()};
    uint64_t key = 0;

    for (uint64_t digit = 0; digit < KEYS; digit++) {
        while (table_hash(&table, ++key) % 4 != (digit == 9 ? 1 : digit % 2 * 2))
            continue;
        keys[digit] = key;
    }
}

__attribute__((constructor)) static void add_scenarios(void)
{
    static const struct script scripts[] = {
        {"one-key", 3, NULL, {"i0 g0", "i0 r0", "p0"}, "g0"},
        {"remove", 3, "i0 i1 i2", {"r0 i3", "g2 g0", "g3"}, "g0 g1 g2 g3"},
        {"read-split", 3, "i1 i0 i2", {"i3", "g1 g2", "g3 g0"}, "g0 g1 g2 g3"},
        {"write-split", 2, "i1 i0 i2", {"i9", "p1 g1", "r1 i3"}, "g0 g1 g2 g3 g9"},
        {"two-growers", 2, "i0 i1 i2 i9 i3", {"i4 i5", "i6 i7", "g3"}, "v8"},
        {"chain", 2, "i0 i2 i4 i6", {"r0 i8", "g6 g8", "r2"}, "g0 g2 g4 g6 g8"},
        {"visit", 3, "i0 i1 i2", {"i3 i5 i9", "v3"}, "v4"},
    };

    choose_keys();
    add_scripts("map", check_map, scripts, LENGTH(scripts));
}
