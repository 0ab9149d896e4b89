#include "struct/machine.h"

#include "sys/entropy.h"
#include "sys/memory.h"
#include "sys/percpu.h"

#include <stdlib.h>
#include <string.h>

/* What memory holds when nothing is promised. */
#define RUBBISH 0xa5

struct machine machine = {.cpus = 4};
_Atomic ptrdiff_t percpu_area;

uint32_t percpu_count(void)
{
    return machine.cpus;
}

uint32_t percpu_current(void)
{
    return machine.cpu;
}

uint64_t entropy_seed(void)
{
    return ++machine.seeds * UINT64_C(0x9e3779b97f4a7c15);
}

/* A block's size is kept in the cache line before it. */
void *memory_allocate(size_t size, size_t alignment)
{
    void *origin = NULL;

    machine.allocations++;
    if (machine.first_failure <= machine.allocations && machine.allocations <= machine.last_failure)
        return NULL;
    if (alignment > CACHE_LINE || posix_memalign(&origin, CACHE_LINE, CACHE_LINE + size) != 0)
        abort();
    *(size_t *)origin = size;
    machine.live_bytes += size;
    return memset((char *)origin + CACHE_LINE, RUBBISH, size);
}

void *memory_allocate_zeroed(size_t size, size_t alignment)
{
    void *const block = memory_allocate(size, alignment);

    return block != NULL ? memset(block, 0, size) : NULL;
}

void memory_free(void *block)
{
    if (block == NULL)
        return;

    void *const origin = (char *)block - CACHE_LINE;

    machine.live_bytes -= *(size_t *)origin;
    free(origin);
}

void memory_discard(void *start, size_t size)
{
    memset(start, RUBBISH, size);
}
