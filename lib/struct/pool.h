/*
 * Blocks of one size, which stay blocks of that size until the pool is destroyed.
 *
 * This is what lets a table's readers write nothing. A late reader may be looking at a block that
 * has been given back, or even taken again, but never at unmapped memory or at another type; and it
 * learns from its bucket's version that it was late. The price is that a pool keeps its peak size.
 *
 * The pool uses the first word of a free block, with release stores, and leaves the rest alone.
 */
#ifndef CONCLOCK_STRUCT_POOL_H
#define CONCLOCK_STRUCT_POOL_H

#include "lock/twophase.h"

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): what is only read has its own line. */
struct pool {
    /* A few free blocks for each CPU, once the pool is large or busy enough to be worth it. */
    _Atomic(struct shelf *) shelves;
    size_t block_size;

    CACHE_ALIGNED struct twophase lock;
    struct free_block *free;
    /* The part of the newest chunk that has never been handed out. */
    char *fresh;
    size_t fresh_size;
    struct chunk *chunks;
    _Atomic size_t size;
    /* How often the lock has been found taken, while there were no shelves. */
    _Atomic uint32_t collisions;
};

/* Prepares a zeroed pool. Blocks are aligned as their size is, up to a cache line. */
void pool_init(struct pool *pool, size_t block_size) INTERNAL(pool_init);

/* Frees every block, whether or not it has been given back. */
void pool_destroy(struct pool *pool) INTERNAL(pool_destroy);

/* Returns null if there is no memory. */
void *pool_take(struct pool *pool) INTERNAL(pool_take);
void pool_give(struct pool *pool, void *block) INTERNAL(pool_give);

#endif
