/* Waiting without being woken: spinning, napping, and learning whether a spin pays. */
#ifndef CONCLOCK_WAIT_BACKOFF_H
#define CONCLOCK_WAIT_BACKOFF_H

#include "base/atomic.h"
#include "sys/clock.h"

/* About the cost of a sleep. Less sleeps through short holds; more keeps useful threads waiting. */
#define LOCK_SPIN_SPAN (8 * MICROSECOND)

/*
 * How long a lock's first waiter may be overtaken. Less means more hand-offs, during each of which
 * the lock stands idle while a thread wakes up; more lengthens the worst wait.
 */
#define PATIENCE (500 * MICROSECOND)

/* How many times a loop has waited. Starts at zero. */
struct backoff {
    uint32_t rounds;
};

/* Pauses for a time that doubles, up to about a microsecond. Never enters the kernel. */
void backoff_spin(struct backoff *backoff) INTERNAL(backoff_spin);

/*
 * Waits for another thread to finish a few instructions: spins briefly, then sleeps for times that
 * double. It never yields, because a real-time thread's yield does not let a lesser thread run and
 * sandboxes may forbid the call. Returns false once the deadline has passed.
 */
bool backoff_wait(struct backoff *backoff, const struct deadline *deadline) INTERNAL(backoff_wait);

/* A spin that is limited in time. Starts zeroed. */
struct spin {
    uint64_t start;
    uint32_t turns;
};

/* Pauses for a moment, or returns false once `span` nanoseconds have passed since the first call.
 */
bool spin_continue(struct spin *spin, uint64_t span) INTERNAL(spin_continue);

/*
 * Whether spinning on one object has been paying. After a few, each failure halves the share of
 * waits that spin, and each success raises it. Zero means "always spin". Updates may be lost: it is
 * only a hint.
 */
struct spin_history {
    _Atomic uint8_t failures;
};

bool spin_is_promising(const struct spin_history *history) INTERNAL(spin_is_promising);
void spin_record(struct spin_history *history, bool paid) INTERNAL(spin_record);

#endif
