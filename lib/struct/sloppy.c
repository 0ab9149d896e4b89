/* The sloppy counter's entry points. It orders no memory, so there is nothing to annotate. */
#include "struct/tally.h"
#include "sys/memory.h"

#include <conclock/sloppy.h>

struct conclock_sloppy {
    struct tally tally;
};

conclock_sloppy_t *conclock_sloppy_create(int64_t threshold)
{
    if (threshold < 1)
        return NULL;

    conclock_sloppy_t *const counter = memory_allocate_zeroed(sizeof *counter, CACHE_LINE);

    if (counter == NULL)
        return NULL;
    tally_init(&counter->tally);
    if (tally_spread(&counter->tally, (uint64_t)threshold))
        return counter;
    memory_free(counter);
    return NULL;
}

void conclock_sloppy_destroy(conclock_sloppy_t *counter)
{
    if (counter == NULL)
        return;
    tally_destroy(&counter->tally);
    memory_free(counter);
}

void conclock_sloppy_add(conclock_sloppy_t *counter, int64_t amount)
{
    tally_add(&counter->tally, (uint64_t)amount);
}

int64_t conclock_sloppy_read(const conclock_sloppy_t *counter)
{
    return (int64_t)tally_read(&counter->tally);
}

int64_t conclock_sloppy_sum(conclock_sloppy_t *counter)
{
    return (int64_t)tally_sum(&counter->tally);
}
