/*
 * What the measured loops need of a structure. A trial's process ends with the trial, so nothing
 * is destroyed. A `create` returns null if it fails.
 */
#ifndef BENCH_STRUCT_ADAPTERS_H
#define BENCH_STRUCT_ADAPTERS_H

#include "adapters/lock.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A map, a dict or a list. */
struct table_adapter {
    void *(*create)(size_t expected);
    bool (*insert)(void *table, uint64_t key, void *value);
    bool (*get)(void *table, uint64_t key, void **value);
    bool (*remove)(void *table, uint64_t key);
    /* Around each thread's use. Null if threads need not register. */
    void (*enter)(void);
    void (*leave)(void);
};

struct queue_adapter {
    void *(*create)(void);
    bool (*push)(void *queue, void *item);
    bool (*try_pop)(void *queue, void **item);
};

struct counter_adapter {
    void *(*create)(int64_t threshold);
    void (*add)(void *counter, int64_t amount);
    int64_t (*sum)(void *counter);
    /* The cheap reading, of a counter that has one. */
    int64_t (*read)(void *counter);
};

/* The 16 bytes that a dict's adapter makes of a key. */
struct long_key {
    uint64_t words[2];
};

static inline struct long_key lengthen(uint64_t key)
{
    const struct long_key bytes = {{key * UINT64_C(0x9e3779b97f4a7c15), key}};

    return bytes;
}

#endif
