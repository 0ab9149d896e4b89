/* The records of `conclock profile`. */
#ifndef CONCLOCK_PROF_PROFILE_H
#define CONCLOCK_PROF_PROFILE_H

#include "prof/format.h"

enum {
    RECORD_OBJECT = RECORD_FIRST_OWN,
    RECORD_SITE,
};

enum object_kind {
    OBJECT_MUTEX,
    OBJECT_RWLOCK,
    OBJECT_CONDITION,
    OBJECT_KINDS,
};

enum site_role {
    ROLE_WAITER,
    /* Those of an rwlock. */
    ROLE_READER,
    ROLE_WRITER,
    ROLE_HOLDER,
    SITE_ROLES,
};

/*
 * A tally follows waits that are under way, in one word, so that a single addition starts or ends
 * one. It is their number, plus the sum of the end times less the sum of the start times above it.
 * Adding the present time for each wait that has not ended gives the time waited so far. That
 * wraps after two years of waiting; differences are still right.
 */
#define TALLY_COUNT_BITS 18
#define TALLY_TICK 1024

static inline uint64_t tally_start(uint64_t time)
{
    return 1 - (time / TALLY_TICK << TALLY_COUNT_BITS);
}

static inline uint64_t tally_count(uint64_t tally)
{
    return tally & ((UINT64_C(1) << TALLY_COUNT_BITS) - 1);
}

/* The tally if every wait ended at `time`. */
static inline uint64_t tally_close(uint64_t tally, uint64_t time)
{
    return tally - tally_count(tally) * tally_start(time);
}

/* The nanoseconds in a closed tally. One that is negative, as clocks were read apart, has none. */
static inline uint64_t tally_time(uint64_t closed)
{
    return closed >> 63 != 0 ? 0 : (closed >> TALLY_COUNT_BITS) * TALLY_TICK;
}

/* Waits by length: four buckets for each doubling, from one tick to nine minutes and over. */
#define HISTOGRAM_BUCKETS 128
#define HISTOGRAM_TICK 64

static inline unsigned histogram_bucket(uint64_t nanoseconds)
{
    const uint64_t ticks = nanoseconds / HISTOGRAM_TICK;
    const unsigned shift = 61 - (unsigned)__builtin_clzll(ticks | 4);
    const unsigned bucket = 4 * shift + (unsigned)(ticks >> shift);

    return bucket < HISTOGRAM_BUCKETS ? bucket : HISTOGRAM_BUCKETS - 1;
}

/* The shortest wait that falls in a bucket. */
static inline uint64_t histogram_floor(unsigned bucket)
{
    return HISTOGRAM_TICK * (bucket < 4 ? bucket : (uint64_t)(4 + bucket % 4) << (bucket / 4 - 1));
}

/*
 * Waiters on different CPUs write to different lanes. A cache line that they shared would cost
 * more than a short wait does. More lanes take more memory, and longer to add up.
 */
#define LANES 4

/* A lock or a condition variable that has been waited for. */
struct object_record {
    struct object_key {
        uint64_t address;
        uint32_t process;
        uint32_t kind;
    } key;
    /* Its place, if it is a global, as a stack record of one frame. */
    _Atomic uint32_t global;
    _Atomic uint32_t is_placed;
    /* The rest is for locks. Whether it may have waiters, so that unlock must look. */
    _Atomic uint32_t is_watched;
    /* The closed tally that holders have been charged up to, and when the next one may be. */
    _Atomic uint64_t charged;
    _Atomic uint64_t next_charge;
    /* Their sum is the tally of all its waits. */
    struct {
        char padding[CACHE_LINE - sizeof(uint64_t)];
        _Atomic uint64_t tally;
    } lanes[LANES];
};

/* One stack's waits for one object, or the waiting that it caused by holding it. */
struct site_record {
    struct site_key {
        uint32_t object;
        uint32_t role;
        uint32_t stack;
        uint32_t lane;
        /* For a holder that locked deeper in the stack than it unlocked: where, and how far. */
        uint32_t locked_at;
        uint32_t locked_depth;
    } key;
    _Atomic uint64_t count;
    _Atomic uint64_t time;
    /* A tally of the waits that have not ended, and of no others. */
    _Atomic uint64_t unfinished;
    _Atomic uint64_t worst;
    _Atomic uint32_t histogram[];
};

/* A holder has no histogram. */
static inline size_t site_record_size(uint32_t role)
{
    return sizeof(struct site_record) +
           (role == ROLE_HOLDER ? 0 : HISTOGRAM_BUCKETS) * sizeof(uint32_t);
}

#endif
