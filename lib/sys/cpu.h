/* The processors: pausing on one, giving one up, and whether there is more than one. */
#ifndef CONCLOCK_SYS_CPU_H
#define CONCLOCK_SYS_CPU_H

#include "base/attributes.h"

/* One turn of a spin loop. */
static inline void cpu_relax(void)
{
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    /* `yield` does nothing on most cores; `isb` takes about as long as x86's `pause`. */
    __asm__ volatile("isb" ::: "memory");
#else
    __asm__ volatile("" ::: "memory");
#endif
}

/* sched_yield(2). The default shim never calls it. */
void cpu_yield(void) INTERNAL(cpu_yield);

/*
 * Whether the process started with one usable CPU. It is not asked again, because a sandbox may
 * forbid the question by then; a lock that is confined later learns that its spins fail.
 */
bool cpu_is_alone(void) INTERNAL(cpu_is_alone);

#endif
