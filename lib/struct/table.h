/*
 * The hash table under the map and the dict. An entry is a 64-bit word and an item: the map's key
 * and value, or the hash of a dict's key and the record that holds the rest.
 *
 * It grows by linear hashing: one bucket at a time is split, in place, and the half of its entries
 * whose next hash bit is set go to a new bucket at the end. Buckets live in segments that double in
 * size and never move. So there is never an outgrown table for a late reader to be in, and memory
 * follows the number of entries smoothly. A thread that arrives at a bucket after a split sees so
 * from its depth, and goes on to the new one.
 */
#ifndef CONCLOCK_STRUCT_TABLE_H
#define CONCLOCK_STRUCT_TABLE_H

#include "struct/bucket.h"
#include "struct/pool.h"
#include "struct/tally.h"

/* As many as an address space can hold. */
#define TABLE_SEGMENTS (sizeof(size_t) > 4 ? 40U : 24U)

struct table {
    uint64_t seed;
    /* Every bucket below this exists; so may some above. At least two. */
    _Atomic size_t size;
    /* Segment s holds the buckets whose highest bit is s, and the first also has bucket zero. */
    _Atomic(struct bucket *) segments[TABLE_SEGMENTS];
    /* This many segments are parts of one allocation. */
    uint32_t first_segments;

    /* How many buckets exist or are being made, and how many exist. */
    CACHE_ALIGNED _Atomic size_t claimed;
    _Atomic size_t finished;

    struct tally entries;
    struct pool lines;
};

/* What to look for. */
struct probe {
    uint64_t word;
    /*
     * Null if the word is the whole key and the item is the value. Otherwise, given an item with
     * this word, it returns where that keeps its value, or null if it has some other key. A reader
     * may give it an item that has just been removed.
     */
    _Atomic(void *) *(*match)(const struct probe *probe, void *item);
};

/* A key's locked bucket, from table_open() until a close, add, replace or remove. */
struct place {
    /* Where the key's value is, or null if the key is absent. */
    _Atomic(void *) *value;
    struct slot *slot;
    struct bucket *bucket;
    uint64_t state;
    /* A line in hand, for an entry that would not fit. */
    struct bucket *spare;
};

typedef bool (*table_visitor)(uint64_t word, void *item, void *context);

/* growth.c */

/* Prepares a zeroed table. Returns false if there is no memory for that many entries. */
bool table_init(struct table *table, size_t expected) INTERNAL(table_init);
void table_destroy(struct table *table) INTERNAL(table_destroy);

/* Splits buckets until there are enough. With no memory for more, chains get longer instead. */
void table_grow(struct table *table) INTERNAL(table_grow);

/* table.c */

/* Writes nothing to the table. `value` may be null. */
bool table_get(const struct table *table, const struct probe *probe, void **value)
    INTERNAL(table_get);

/* Locks the key's bucket. If the caller may add, it first makes room, or returns false unlocked. */
bool table_open(struct table *table, const struct probe *probe, bool may_add, struct place *place)
    INTERNAL(table_open);
void table_close(struct table *table, const struct place *place) INTERNAL(table_close);
void table_add(struct table *table, struct place *place, uint64_t word, void *item)
    INTERNAL(table_add);
/* Returns the old value. */
void *table_replace(struct table *table, const struct place *place, void *value)
    INTERNAL(table_replace);
/* Returns the item. */
void *table_remove(struct table *table, const struct place *place) INTERNAL(table_remove);

size_t table_count(const struct table *table) INTERNAL(table_count);

/* Calls the visitor with each entry's bucket locked. Returns false as soon as the visitor does. */
bool table_visit(struct table *table, table_visitor visitor, void *context) INTERNAL(table_visit);

static inline uint32_t highest_bit(uint64_t number)
{
    return 63U ^ (uint32_t)__builtin_clzll(number);
}

/* SplitMix64's finalizer: every bit of the word reaches every bit of the hash. */
static inline uint64_t table_hash(const struct table *table, uint64_t word)
{
    uint64_t hash = word ^ table->seed;

    hash = (hash ^ (hash >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ (hash >> 27)) * UINT64_C(0x94d049bb133111eb);
    return hash ^ (hash >> 31);
}

/* Where to start looking. */
static inline size_t table_index(const struct table *table, uint64_t hash)
{
    const size_t size = atom_load(&table->size, ACQUIRE);
    const size_t half = (size_t)1 << highest_bit(size - 1);
    const size_t index = (size_t)hash & (2 * half - 1);

    return index - (index >= size ? half : 0);
}

static inline struct bucket *table_bucket(const struct table *table, size_t index)
{
    const uint32_t segment = highest_bit(index | 1);

    return atom_load(&table->segments[segment], RELAXED) +
           (index & ~(((size_t)1 << segment) & ~(size_t)1));
}

/* The bits in which a hash has been split away from a bucket. The lowest says where it went. */
static inline size_t table_split_bits(uint64_t hash, size_t index, uint64_t state)
{
    return ((size_t)hash ^ index) & (((size_t)1 << state_depth(state)) - 1);
}

/*
 * The common case of table_get() for a word that is a whole key. Whether the key is there, and in
 * which slot, decides no branch, so the processor can overlap the cache misses of several calls.
 * Returns false if it cannot tell.
 */
static ALWAYS_INLINE bool table_glance(const struct table *table, uint64_t word, bool *found,
                                       void **value)
{
    const uint64_t hash = table_hash(table, word);
    const size_t index = table_index(table, hash);
    const struct bucket *const bucket = table_bucket(table, index);
    const uint64_t state = atom_load(&bucket->state, SEQ_CST);
    const uint32_t count = state_count(state);
    const uint32_t past_first = atom_load(&bucket->slots[0].word, ACQUIRE) != word;
    const uint32_t past_second = past_first & (atom_load(&bucket->slots[1].word, ACQUIRE) != word);
    const uint32_t past_third = past_second & (atom_load(&bucket->slots[2].word, ACQUIRE) != word);
    const uint32_t position = past_first + past_second;

    *value = atom_load(&bucket->slots[position].item, SEQ_CST);
    *found = (position < count) & (past_third == 0);
    return bucket_is_unchanged(bucket, state) && (state & BUCKET_MOVING) == 0 &&
           table_split_bits(hash, index, state) == 0 && (count & -past_third) <= BUCKET_SLOTS;
}

#endif
