/*
 * A cache of what is slow to learn about the process's code, from a 64-bit hash to a small value.
 * It may forget anything, and forgets everything when a library is unloaded. An entry is one word,
 * so it needs no lock, and a child of fork can go on using it.
 */
#ifndef CONCLOCK_PROF_MEMO_H
#define CONCLOCK_PROF_MEMO_H

#include "base/attributes.h"

#define MEMO_VALUE_BITS 24

/* Keeps the users' keys apart. */
enum memo_topic {
    MEMO_STEP,
    MEMO_STACK,
    MEMO_MODULE,
};

/* What the hash of a key starts from. memo_forget_all() works by changing it. */
uint64_t memo_seed(enum memo_topic topic) INTERNAL(memo_seed);

/* Returns zero if nothing is known. */
uint32_t memo_get(uint64_t hash) INTERNAL(memo_get);
void memo_put(uint64_t hash, uint32_t value) INTERNAL(memo_put);
void memo_forget_all(void) INTERNAL(memo_forget_all);

#endif
