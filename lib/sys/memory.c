/*
 * Blocks are aligned by hand, because no aligned allocator says whether its memory is already zero,
 * and clearing a large table would commit all of it. What malloc returned is kept before the block.
 */
#include "sys/memory.h"

#include "base/annotate.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t distance_to_multiple(const void *address, size_t alignment)
{
    return -(uintptr_t)address & (alignment - 1);
}

/* Only advice: nothing depends on whether the kernel takes it. */
static void advise(char *start, size_t size, size_t unit, int advice)
{
    const size_t skipped = distance_to_multiple(start, unit);

    if (size >= skipped + unit)
        madvise(start + skipped, (size - skipped) & ~(unit - 1), advice);
}

static void *allocate(size_t size, size_t alignment, bool zeroed)
{
    const int saved_errno = errno;
    const size_t boundary = size >= MEMORY_HUGE ? MEMORY_HUGE : alignment;
    const size_t padding = boundary > sizeof(void *) ? boundary : sizeof(void *);
    char *block = NULL;

    if (size > (size_t)PTRDIFF_MAX - padding)
        return NULL;

    void *const origin = zeroed ? calloc(1, size + padding) : malloc(size + padding);

    if (origin != NULL) {
        block = (char *)origin + sizeof(void *);
        block += distance_to_multiple(block, boundary);
        ((void **)(void *)block)[-1] = origin;
        advise(block, size, MEMORY_HUGE, MADV_HUGEPAGE);
        /* A program's ThreadSanitizer sees malloc and free, but not what orders them. */
        annotate_release(origin);
    }
    errno = saved_errno;
    return block;
}

void *memory_allocate(size_t size, size_t alignment)
{
    return allocate(size, alignment, false);
}

void *memory_allocate_zeroed(size_t size, size_t alignment)
{
    return allocate(size, alignment, true);
}

void memory_free(void *block)
{
    if (block == NULL)
        return;

    const int saved_errno = errno;
    void *const origin = ((void **)block)[-1];

    annotate_acquire(origin);
    free(origin);
    errno = saved_errno;
}

void memory_discard(void *start, size_t size)
{
    if (size < MEMORY_LARGE)
        return;

    const int saved_errno = errno;

    advise(start, size, (size_t)sysconf(_SC_PAGESIZE), MADV_DONTNEED);
    errno = saved_errno;
}
