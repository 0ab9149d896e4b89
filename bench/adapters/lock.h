/* What the measured loop needs of a lock. C and C++ adapters include this; Rust mirrors it. */
#ifndef BENCH_ADAPTERS_LOCK_H
#define BENCH_ADAPTERS_LOCK_H

/* The room for a lock: a cache line, less the count that it guards. */
#define LOCK_BYTES 56

struct lock_adapter {
    void (*init)(void *lock); /* Null if all zero is ready for use. */
    void (*lock)(void *lock);
    void (*unlock)(void *lock);
};

#ifdef __cplusplus
#define ADAPTER extern "C" __attribute__((visibility("default")))
#else
#define ADAPTER __attribute__((visibility("default")))
#endif

#endif
