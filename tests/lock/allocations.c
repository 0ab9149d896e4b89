/* Counts allocations by standing in front of glibc's malloc, unless a sanitizer already does. */
#include "lock/suite.h"

static _Thread_local int count;

int allocations(void)
{
    return count;
}

#if defined(__GLIBC__) && !UNDER_TSAN && !UNDER_ASAN
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t items, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

void *malloc(size_t size)
{
    count++;
    return __libc_malloc(size);
}

void *calloc(size_t items, size_t size)
{
    count++;
    return __libc_calloc(items, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    count++;
    return __libc_memalign(alignment, size);
}
#endif
