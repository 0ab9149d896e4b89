/* futex(2): only the plain, process-private wait and wake, which every sandbox allows. */
#ifndef CONCLOCK_SYS_FUTEX_H
#define CONCLOCK_SYS_FUTEX_H

#include "base/atomic.h"
#include "sys/clock.h"

#define UNBOUNDED UINT64_MAX

enum futex_outcome {
    /* Woken, interrupted, or the word had changed: look again. */
    FUTEX_RETURNED,
    FUTEX_BOUND_REACHED,
    FUTEX_DEADLINE_PASSED,
};

/* Sleeps while *word is `expected`: until the deadline, and for at most `bound` nanoseconds. */
enum futex_outcome futex_wait(_Atomic uint32_t *word, uint32_t expected,
                              const struct deadline *deadline, uint64_t bound) INTERNAL(futex_wait);

/*
 * Wakes one sleeper. It does not access the word, which may have been freed or reused by now; the
 * worst that can do is to wake some sleeper early, which every user of futexes must allow for.
 */
void futex_wake(_Atomic uint32_t *word) INTERNAL(futex_wake);

#endif
