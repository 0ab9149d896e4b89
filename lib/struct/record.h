/*
 * A dict's copy of a key, with its value. Records come from one pool for each class of sizes.
 *
 * A reader may compare with a record while it is being reused, so all of it is atomic words. Its
 * length is always one that fits its class, so a reader that has found its own length there stays
 * inside the block.
 */
#ifndef CONCLOCK_STRUCT_RECORD_H
#define CONCLOCK_STRUCT_RECORD_H

#include "struct/pool.h"

/* Bytes. No allocation of more can succeed. */
#define LONGEST_KEY ((size_t)1 << (sizeof(size_t) > 4 ? 39 : 30))
/* Enough for that: eight classes a word apart, and then four to each doubling. */
#define RECORD_CLASSES 141U

struct record {
    /* Also the word that the pool writes. */
    _Atomic(void *) value;
    _Atomic size_t length;
    /* The key's bytes, padded with zeros. */
    _Atomic uint64_t words[];
};

/* Ready when zeroed. A class gets its pool with its first record. */
struct records {
    _Atomic(struct pool *) pools[RECORD_CLASSES];
};

void records_destroy(struct records *records) INTERNAL(records_destroy);

/* Returns null if there is no memory. The value is left to the caller. */
struct record *record_create(struct records *records, const void *key, size_t length)
    INTERNAL(record_create);

/* Ignores null. */
void record_destroy(struct records *records, struct record *record) INTERNAL(record_destroy);

struct pool *record_pool(const struct records *records, const struct record *record)
    INTERNAL(record_pool);

bool record_has_key(const struct record *record, const void *key, size_t length)
    INTERNAL(record_has_key);

#endif
