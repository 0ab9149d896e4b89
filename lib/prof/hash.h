/* Hashing of addresses and short keys. Nothing here resists an attacker, or needs to. */
#ifndef CONCLOCK_PROF_HASH_H
#define CONCLOCK_PROF_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Folds one more word into a hash. Every bit of the result is usable. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return hash ^ hash >> 32;
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const unsigned char *next = bytes;
    uint64_t word = 0;

    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = hash_word(hash, word);
    }
    for (; size > 0; size--, next++)
        hash = hash_word(hash, *next);
    return hash;
}

#endif
