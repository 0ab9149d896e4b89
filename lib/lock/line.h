/* What the two locks whose waiters spin in a line, ticket and mcs, have in common. */
#ifndef CONCLOCK_LOCK_LINE_H
#define CONCLOCK_LOCK_LINE_H

#include "sys/cpu.h"
#include "sys/thread.h"

/* About 5 us. Fewer yields while the line still moves; more keeps its next thread off the CPU. */
#define LINE_SPINS 256U

/*
 * One turn of a wait; `turns` starts at zero. Only one thread can take the lock next, and while it
 * has no CPU the whole line stands still. A waiter that only spun would make each hand-off cost a
 * time slice, so one that has waited for long offers its CPU.
 */
static inline void line_pause(uint32_t *turns)
{
    if (*turns < LINE_SPINS) {
        ++*turns;
        cpu_relax();
    } else {
        cpu_yield();
    }
}

/*
 * Which process the threads in a line belong to. The child of a fork inherits the line but not the
 * threads, so it must forget them before it joins the line or serves it:
 *
 *     if (line_begin_adoption(&lock->owner)) {
 *         empty_the_line();
 *         line_end_adoption(&lock->owner);
 *     }
 */
struct line_owner {
    /* A fork generation, doubled, and plus one while a thread is emptying the line. */
    _Atomic uint32_t stamp;
};

static inline bool line_is_ours(const struct line_owner *owner)
{
    return atom_load(&owner->stamp, ACQUIRE) == fork_generation() * 2;
}

/* True for one thread in each process. The others wait until it has ended the adoption. */
bool line_begin_adoption(struct line_owner *owner) INTERNAL(line_begin_adoption);

static inline void line_end_adoption(struct line_owner *owner)
{
    atom_store(&owner->stamp, fork_generation() * 2, RELEASE);
}

#endif
