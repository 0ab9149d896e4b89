/*
 * The structures' memory. All of it comes from malloc, so that a program's own allocator serves it
 * and a leak checker can follow the pointers that are stored in it. No call changes errno.
 */
#ifndef CONCLOCK_SYS_MEMORY_H
#define CONCLOCK_SYS_MEMORY_H

#include "base/attributes.h"

/* From this many bytes, handing pages back to the kernel is worth a system call. */
#define MEMORY_LARGE ((size_t)128 * 1024)
/* A block of this many bytes or more is offered huge pages, which spare random reads a TLB miss. */
#define MEMORY_HUGE ((size_t)2 * 1024 * 1024)

/* These return null if there is no memory. The alignment is a power of two. */
void *memory_allocate(size_t size, size_t alignment) INTERNAL(memory_allocate);
void *memory_allocate_zeroed(size_t size, size_t alignment) INTERNAL(memory_allocate_zeroed);

/* Ignores null. */
void memory_free(void *block) INTERNAL(memory_free);

/*
 * If the range is large, gives the whole pages in it back to the kernel, which free() may not do.
 * The range stays readable and writable, and what it holds is unspecified.
 */
void memory_discard(void *start, size_t size) INTERNAL(memory_discard);

#endif
