/*
 * Taking turns. Threads that keep coming back to one lock spend their time moving its cache line,
 * and may get more done if each stands back while the other runs. Or they may not: that depends on
 * the work between the locking and on how far apart the CPUs are. So it is measured. Now and then
 * such a thread times its own progress, tries another length of turn, and keeps the better one.
 */
#ifndef CONCLOCK_WAIT_TURNS_H
#define CONCLOCK_WAIT_TURNS_H

#include "base/atomic.h"
#include "base/attributes.h"

/* In the lock: which length of turn its threads take. Zero is none. Only a hint. */
struct turns {
    _Atomic uint8_t length;
};

/* The calling thread's progress: how often it has taken a lock. */
extern THREAD_LOCAL uint32_t turns_progress INTERNAL(turns_progress);

/* On finding the lock held: leaves it alone for a turn, if the caller is one that takes turns. */
void turns_stand_back(struct turns *turns) INTERNAL(turns_stand_back);

/* On getting the lock after a wait. */
void turns_begin(const struct turns *turns) INTERNAL(turns_begin);

#endif
