/* The dict: a table whose words are the hashes of the keys and whose items are records. */
#include "base/annotate.h"
#include "struct/glance.h"
#include "struct/record.h"
#include "sys/memory.h"

#include <conclock/dict.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* Bytes. xxHash has a few instructions for a key of up to this many, and loops for the rest. */
#define SHORT_KEY 16U
/* Bytes. Comparing a longer key with a blank costs more than the branch that it saves. */
#define BLANK_KEY 64U

struct conclock_dict {
    struct table table;
    struct records records;
};

struct wanted {
    struct probe probe;
    const void *key;
    size_t length;
};

/* A writer's key, and what it holds for it. */
struct access {
    struct wanted wanted;
    struct place place;
    /* A record for the key that is not in the table yet, or null. */
    struct record *loose;
};

struct dict_visit {
    const conclock_dict_t *dict;
    conclock_dict_visitor_t visitor;
    void *context;
};

conclock_dict_t *conclock_dict_create(size_t expected)
{
    conclock_dict_t *const dict = memory_allocate_zeroed(sizeof *dict, CACHE_LINE);

    if (dict == NULL || table_init(&dict->table, expected))
        return dict;
    memory_free(dict);
    return NULL;
}

static bool release_value(uint64_t hash, void *item, void *context)
{
    void (*const *const release)(void *) = context;
    const struct record *const record = item;

    (void)hash;
    (*release)(atom_load(&record->value, RELAXED));
    return true;
}

void conclock_dict_destroy(conclock_dict_t *dict, void (*release)(void *value))
{
    if (dict == NULL)
        return;
    annotate_acquire(dict);
    if (release != NULL)
        table_visit(&dict->table, release_value, &release);
    records_destroy(&dict->records);
    table_destroy(&dict->table);
    memory_free(dict);
}

static _Atomic(void *) *match(const struct probe *probe, void *item)
{
    const struct wanted *const wanted = (const struct wanted *)probe;
    struct record *const record = item;

    return record_has_key(record, wanted->key, wanted->length) ? &record->value : NULL;
}

static inline uint64_t hash_key(const conclock_dict_t *dict, const void *key, size_t length)
{
    return XXH3_64bits_withSeed(key, length, dict->table.seed);
}

/* Returns false, without reading it, for a key that is too long to be in any dict. */
static bool prepare(const conclock_dict_t *dict, const void *key, size_t length,
                    struct access *access)
{
    if (length > LONGEST_KEY)
        return false;
    access->wanted = (struct wanted){{hash_key(dict, key, length), match}, key, length};
    access->loose = NULL;
    return true;
}

static NOINLINE bool get_slow(const conclock_dict_t *dict, uint64_t hash, const void *key,
                              size_t length, void **value)
{
    const struct wanted wanted = {{hash, match}, key, length};
    const bool found = table_get(&dict->table, &wanted.probe, value);

    annotate_acquire(dict);
    return found;
}

/* If the key is absent, a blank record stands in for its own, so that the same branches are taken.
 */
static ALWAYS_INLINE bool get(const conclock_dict_t *dict, uint64_t hash, const void *key,
                              size_t length, void **value)
{
    static union {
        struct record record;
        char room[sizeof(struct record) + BLANK_KEY];
    } blank;
    static const struct slot absent = {0, &blank.record};
    struct glance glance;

    if (length > BLANK_KEY || !glance_at(&dict->table, hash, &absent, &glance))
        return get_slow(dict, hash, key, length, value);

    const struct record *const record = glance.item;

    if (UNLIKELY(((atom_load(&record->length, ACQUIRE) ^ length) & glance.found) != 0))
        return get_slow(dict, hash, key, length, value);

    const uint64_t difference = record_difference(record, key, length);

    glance.item = atom_load(&record->value, SEQ_CST);
    if (UNLIKELY((difference & (uint64_t)(intptr_t)glance.found) != 0) ||
        UNLIKELY(!glance_holds(&glance)))
        return get_slow(dict, hash, key, length, value);
    glance_deliver(&glance, value);
    annotate_acquire(dict);
    return glance.found != 0;
}

static bool has_key(const conclock_dict_t *dict, const struct access *access)
{
    return get(dict, access->wanted.probe.word, access->wanted.key, access->wanted.length, NULL);
}

static bool copy_key(conclock_dict_t *dict, struct access *access)
{
    access->loose = record_create(&dict->records, access->wanted.key, access->wanted.length);
    return access->loose != NULL;
}

/* As table_open(). If the caller may add and the key is absent, there is also a record for it. */
static bool open_key(conclock_dict_t *dict, struct access *access, bool may_add)
{
    while (table_open(&dict->table, &access->wanted.probe, may_add, &access->place)) {
        if (!may_add || access->place.value != NULL || access->loose != NULL) {
            annotate_acquire(dict);
            annotate_release(dict);
            return true;
        }
        table_close(&dict->table, &access->place);
        if (!copy_key(dict, access))
            return false;
    }
    record_destroy(&dict->records, access->loose);
    return false;
}

/* Ends what open_key() began, leaving the key present with this value. Returns the old one. */
static void *close_with_value(conclock_dict_t *dict, struct access *access, void *value)
{
    if (access->place.value == NULL) {
        atom_store(&access->loose->value, value, RELEASE);
        table_add(&dict->table, &access->place, access->wanted.probe.word, access->loose);
        return NULL;
    }

    void *const previous = table_replace(&dict->table, &access->place, value);

    record_destroy(&dict->records, access->loose);
    return previous;
}

/* The same, leaving the key absent. */
static void close_without_value(conclock_dict_t *dict, struct access *access)
{
    if (access->place.value != NULL)
        record_destroy(&dict->records, table_remove(&dict->table, &access->place));
    else
        table_close(&dict->table, &access->place);
    record_destroy(&dict->records, access->loose);
}

static NOINLINE bool get_long_key(const conclock_dict_t *dict, const void *key, size_t length,
                                  void **value)
{
    return length <= LONGEST_KEY && get(dict, hash_key(dict, key, length), key, length, value);
}

/* Flattened, so that the compiler inlines the part of xxHash that short keys take. */
__attribute__((flatten)) bool conclock_dict_get(const conclock_dict_t *dict, const void *key,
                                                size_t length, void **value)
{
    if (length > SHORT_KEY)
        return get_long_key(dict, key, length, value);
    return get(dict, hash_key(dict, key, length), key, length, value);
}

/* This and remove look first, as the map's do. */
int conclock_dict_insert(conclock_dict_t *dict, const void *key, size_t length, void *value)
{
    struct access access;

    if (!prepare(dict, key, length, &access))
        return ENOMEM;
    if (has_key(dict, &access))
        return EEXIST;
    if (!copy_key(dict, &access) || !open_key(dict, &access, true))
        return ENOMEM;

    const bool present = access.place.value != NULL;

    close_with_value(dict, &access, present ? atom_load(access.place.value, RELAXED) : value);
    return present ? EEXIST : 0;
}

bool conclock_dict_remove(conclock_dict_t *dict, const void *key, size_t length, void **value)
{
    struct access access;

    if (!prepare(dict, key, length, &access) || !has_key(dict, &access) ||
        !open_key(dict, &access, false))
        return false;

    const bool present = access.place.value != NULL;

    if (present && value != NULL)
        *value = atom_load(access.place.value, RELAXED);
    close_without_value(dict, &access);
    return present;
}

int conclock_dict_put(conclock_dict_t *dict, const void *key, size_t length, void *value,
                      void **replaced)
{
    struct access access;

    if (!prepare(dict, key, length, &access) || !open_key(dict, &access, true))
        return ENOMEM;

    void *const previous = close_with_value(dict, &access, value);

    if (replaced != NULL)
        *replaced = previous;
    return 0;
}

int conclock_dict_update(conclock_dict_t *dict, const void *key, size_t length,
                         conclock_dict_updater_t updater, void *context)
{
    struct access access;

    if (!prepare(dict, key, length, &access) || !open_key(dict, &access, true))
        return ENOMEM;

    const bool present = access.place.value != NULL;
    void *value = present ? atom_load(access.place.value, RELAXED) : NULL;
    const bool keep = updater(&value, present, context);

    annotate_release(dict);
    if (keep)
        close_with_value(dict, &access, value);
    else
        close_without_value(dict, &access);
    return 0;
}

size_t conclock_dict_count(const conclock_dict_t *dict)
{
    return table_count(&dict->table);
}

static bool visit_record(uint64_t hash, void *item, void *context)
{
    const struct dict_visit *const visit = context;
    const struct record *const record = item;

    (void)hash;
    annotate_acquire(record_pool(&visit->dict->records, record));
    annotate_acquire(visit->dict);

    const bool go_on = visit->visitor(&record->words, atom_load(&record->length, RELAXED),
                                      atom_load(&record->value, RELAXED), visit->context);

    annotate_release(visit->dict);
    return go_on;
}

bool conclock_dict_visit(conclock_dict_t *dict, conclock_dict_visitor_t visitor, void *context)
{
    struct dict_visit visit = {dict, visitor, context};

    return table_visit(&dict->table, visit_record, &visit);
}
