/* The exact counter: a number under a lock, in a cache line of their own. */
#include "base/annotate.h"
#include "lock/twophase.h"
#include "sys/memory.h"

#include <conclock/counter.h>

struct conclock_counter {
    CACHE_ALIGNED struct twophase lock;
    /* Unsigned, so that it wraps. */
    uint64_t value;
};

conclock_counter_t *conclock_counter_create(void)
{
    return memory_allocate_zeroed(sizeof(conclock_counter_t), CACHE_LINE);
}

void conclock_counter_destroy(conclock_counter_t *counter)
{
    memory_free(counter);
}

static inline int64_t add(conclock_counter_t *counter, int64_t amount)
{
    twophase_lock(&counter->lock);
    annotate_acquire(counter);
    counter->value += (uint64_t)amount;

    const uint64_t value = counter->value;

    annotate_release(counter);
    twophase_unlock(&counter->lock);
    return (int64_t)value;
}

int64_t conclock_counter_add(conclock_counter_t *counter, int64_t amount)
{
    return add(counter, amount);
}

int64_t conclock_counter_increment(conclock_counter_t *counter)
{
    return add(counter, 1);
}

int64_t conclock_counter_decrement(conclock_counter_t *counter)
{
    return add(counter, -1);
}

int64_t conclock_counter_get(conclock_counter_t *counter)
{
    return add(counter, 0);
}
