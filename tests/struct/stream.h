/* Numbered items from several producers, and a check that each arrives once and in order. */
#ifndef TESTS_STRUCT_STREAM_H
#define TESTS_STRUCT_STREAM_H

#include "struct/structures.h"

#define PRODUCERS 4U
#define CONSUMERS 4U
#define MOST_ITEMS 200000U

struct stream {
    _Atomic bool arrived[MOST_ITEMS];
    /* For each consumer and producer, the least item that may come next. */
    uint64_t least[CONSUMERS][PRODUCERS];
};

/* Producer p sends p, p + PRODUCERS, and so on. */
static inline void stream_arrive(struct stream *stream, uint32_t consumer, const void *item)
{
    const uint64_t number = as_number(item);
    uint64_t *const least = &stream->least[consumer][number % PRODUCERS];

    EXPECT(number < MOST_ITEMS && number >= *least);
    EXPECT(!atomic_load_explicit(&stream->arrived[number], memory_order_relaxed));
    atomic_store_explicit(&stream->arrived[number], true, memory_order_relaxed);
    *least = number + 1;
}

static inline void stream_expect_all(const struct stream *stream, uint32_t count)
{
    for (uint32_t number = 0; number < count; number++)
        EXPECT(stream->arrived[number]);
}

#endif
