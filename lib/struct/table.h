/*
 * The hash table under the map and the dict. An entry is a 64-bit word, whose low bits choose its
 * bucket, and an item. The map's hash can be undone, so its word stands for the key and its item is
 * the value. The dict's item is a record that holds both.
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
    /* How many buckets exist or are being made, and how many exist. */
    _Atomic size_t claimed;
    _Atomic size_t finished;
    /* For each segment, the address that bucket zero would have if the segment reached so far. */
    _Atomic uintptr_t origins[TABLE_SEGMENTS];
    /*
     * Segment s holds the buckets whose highest bit is s. The table starts with `first_segments` of
     * them, and bucket zero, in the one allocation that is the first here.
     */
    _Atomic(struct bucket *) segments[TABLE_SEGMENTS];
    uint32_t first_segments;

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

/* Its own inverse. */
static inline uint64_t fold_high_half(uint64_t number)
{
    return number ^ (number >> 32);
}

/*
 * The word for a 64-bit key. A product carries differences up, and the folds and the swap bring
 * them down. With fewer folds, keys with some strides crowd together.
 */
static inline uint64_t table_hash(const struct table *table, uint64_t key)
{
    const uint64_t stirred = fold_high_half(key ^ table->seed) * UINT64_C(0xbf58476d1ce4e5b9);

    return __builtin_bswap64(fold_high_half(stirred) * UINT64_C(0x94d049bb133111eb));
}

/* The same steps backwards, with each factor's inverse modulo 2^64. */
static inline uint64_t table_unhash(const struct table *table, uint64_t word)
{
    const uint64_t stirred = fold_high_half(__builtin_bswap64(word) * UINT64_C(0x319642b2d24d8ec3));

    return fold_high_half(stirred * UINT64_C(0x96de1b173f119089)) ^ table->seed;
}

static inline size_t table_size(const struct table *table)
{
    return atom_load(&table->size, ACQUIRE);
}

/* Where a word belongs in a table of this size. */
static inline size_t table_index(size_t size, uint64_t word)
{
    const size_t half = (size_t)1 << highest_bit(size - 1);
    const size_t low = (size_t)word & (half - 1);
    const size_t high = low | ((size_t)word & half);

    return high < size ? high : low;
}

static inline struct bucket *table_bucket(const struct table *table, size_t index)
{
    const uint32_t segment = highest_bit(index | 1);

    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return (struct bucket *)(atom_load(&table->origins[segment], RELAXED) +
                             index * sizeof(struct bucket));
}

#endif
