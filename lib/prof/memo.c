#include "prof/memo.h"

#include "base/atomic.h"
#include "prof/hash.h"

/* Half a megabyte: a hundred threads with a few hundred call sites each. Beyond that, misses. */
#define BUCKETS 8192
#define WAYS (CACHE_LINE / sizeof(uint64_t))
#define VALUE_MASK ((UINT64_C(1) << MEMO_VALUE_BITS) - 1)

/* The hash's low bits choose the bucket, and in the entry the value takes their place. */
static CACHE_ALIGNED _Atomic uint64_t buckets[BUCKETS][WAYS];
static _Atomic uint32_t epoch;

uint64_t memo_seed(enum memo_topic topic)
{
    return hash_word((uint64_t)topic << 32, atom_load(&epoch, RELAXED));
}

uint32_t memo_get(uint64_t hash)
{
    for (size_t way = 0; way < WAYS; way++) {
        /* A value may be the id of a record, which the acquire makes visible. */
        const uint64_t entry = atom_load(&buckets[hash % BUCKETS][way], ACQUIRE);

        if ((entry ^ hash) <= VALUE_MASK)
            return (uint32_t)(entry & VALUE_MASK);
    }
    return 0;
}

void memo_put(uint64_t hash, uint32_t value)
{
    _Atomic uint64_t *bucket = buckets[hash % BUCKETS];
    uint64_t mixture = hash;
    size_t way = 0;

    for (; way < WAYS; way++) {
        const uint64_t entry = atom_load(&bucket[way], RELAXED);

        if (entry == 0 || (entry ^ hash) <= VALUE_MASK)
            break;
        mixture = hash_word(mixture, entry);
    }
    /* The victim depends on the whole bucket, so that two keys do not evict each other for ever. */
    if (way == WAYS)
        way = mixture % WAYS;
    atom_store(&bucket[way], (hash & ~VALUE_MASK) | value, RELEASE);
}

void memo_forget_all(void)
{
    atom_add(&epoch, 1, RELAXED);
}
