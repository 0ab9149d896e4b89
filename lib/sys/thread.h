/* Who is calling: the thread's id, and which process of a line of forks this is. */
#ifndef CONCLOCK_SYS_THREAD_H
#define CONCLOCK_SYS_THREAD_H

#include "base/atomic.h"
#include "base/attributes.h"

#ifdef HAVE_SYS_SINGLE_THREADED_H
#include <sys/single_threaded.h>
#endif

#if defined(__x86_64__) || defined(__i386__) || defined(__riscv)
#define LARGEST_PAGE 4096
#else
#define LARGEST_PAGE 65536
#endif

/* A page that reads as zero in the child of a fork, before any of the child's code has run. */
struct fork_page {
    _Alignas(LARGEST_PAGE) _Atomic uint32_t generation;
    /* Set before each fork, so that the child can tell whether the page was wiped. */
    _Atomic bool marked;
};

/* `id` is good while `generation` is the page's. Atomic, because signal handlers use it too. */
struct thread_identity {
    _Atomic uint32_t generation;
    _Atomic uint32_t id;
};

extern struct fork_page fork_page INTERNAL(fork_page);
extern THREAD_LOCAL struct thread_identity thread_identity INTERNAL(thread_identity);

uint32_t fork_generation_renew(void) INTERNAL(fork_generation_renew);
uint32_t thread_identify(void) INTERNAL(thread_identify);

/* Never zero, and different from that of every ancestor of this process. */
static inline uint32_t fork_generation(void)
{
    const uint32_t generation = atom_load(&fork_page.generation, RELAXED);

    return LIKELY(generation != 0) ? generation : fork_generation_renew();
}

/* Whether thread_last_id() is right. Fast paths test this, and leave the rest to a slow half. */
static inline bool thread_is_identified(void)
{
    const uint32_t generation = atom_load(&thread_identity.generation, RELAXED);

    atomic_signal_fence(ACQUIRE);
    return generation == atom_load(&fork_page.generation, RELAXED);
}

/* What thread_id() last returned in this thread, perhaps before a fork; or zero. */
static inline uint32_t thread_last_id(void)
{
    return atom_load(&thread_identity.id, RELAXED);
}

/* The kernel's id for the calling thread, without a system call. */
static inline uint32_t thread_id(void)
{
    return LIKELY(thread_is_identified()) ? thread_last_id() : thread_identify();
}

/* True only if no other thread exists. */
static inline bool thread_is_alone(void)
{
#ifdef HAVE_SYS_SINGLE_THREADED_H
    return __libc_single_threaded != 0;
#else
    return false;
#endif
}

#endif
