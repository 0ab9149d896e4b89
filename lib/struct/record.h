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

#include <endian.h>
#include <string.h>

#define KEY_WORD sizeof(uint64_t)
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

static inline uint64_t key_word(const unsigned char *key, size_t index)
{
    uint64_t word = 0;

    memcpy(&word, key + index * KEY_WORD, KEY_WORD);
    return word;
}

/* A key's last word, padded. The key must not be empty. */
static inline uint64_t key_tail(const unsigned char *key, size_t length)
{
    uint64_t word = 0;

    if (length >= KEY_WORD)
        return htole64(le64toh(key_word(key + length - KEY_WORD, 0)) >> (-length % KEY_WORD * 8));
    while (length > 0)
        word = word << 8 | key[--length];
    return htole64(word);
}

/* Zero if the record's words begin as the key's would. It must have room for that many. */
static ALWAYS_INLINE uint64_t record_difference(const struct record *record, const void *key,
                                                size_t length)
{
    if (UNLIKELY(length == 0))
        return 0;

    const size_t last = (length - 1) / KEY_WORD;
    uint64_t difference = atom_load(&record->words[last], ACQUIRE) ^ key_tail(key, length);

    for (size_t index = 0; index < last; index++)
        difference |= atom_load(&record->words[index], ACQUIRE) ^ key_word(key, index);
    return difference;
}

static inline bool record_has_key(const struct record *record, const void *key, size_t length)
{
    return atom_load(&record->length, ACQUIRE) == length &&
           record_difference(record, key, length) == 0;
}

#endif
