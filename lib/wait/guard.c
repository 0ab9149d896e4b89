/*
 * The wait queue's guard: one word.
 *
 *   TAKEN           set by whoever takes the guard, cleared by the same thread
 *   DUTY            set by others while TAKEN: "wake somebody before you drop it"
 *   BLOCK_SIGNALS   never cleared: take the guard with signals blocked
 *   ADOPTING        a thread is emptying a queue that was last used in another process
 *   the rest        the fork generation that the queue's contents belong to
 *
 * Nobody is woken when the guard is dropped. It is held for a few instructions and never across a
 * sleep, so whoever finds it taken polls, with naps.
 */
#include "sys/thread.h"
#include "wait/backoff.h"
#include "wait/waitq.h"

#define TAKEN 1U
#define DUTY 2U
#define BLOCK_SIGNALS 4U
#define ADOPTING 8U
#define GENERATION_SHIFT 4
#define GENERATION (UINT32_MAX << GENERATION_SHIFT)

/* Changes the word from `word` to `ours`, with an emptying in between. Returns what it is now. */
static NOINLINE uint32_t forget_waiters(struct waitq *queue, uint32_t word, uint32_t ours)
{
    struct shield shield;

    shield_raise(&shield, true);
    if (atom_cas(&queue->guard, &word, ours | ADOPTING, ACQUIRE, ACQUIRE)) {
        atom_store(&queue->newest, NULL, RELAXED);
        atom_and(&queue->flags, WAITQ_KEPT_FLAG, RELAXED);
        atom_store(&queue->guard, ours, RELEASE);
        word = ours;
    }
    shield_lower(&shield);
    return word;
}

bool waitq_is_ours(const struct waitq *queue)
{
    return (atom_load(&queue->guard, RELAXED) & GENERATION) == fork_generation()
                                                                   << GENERATION_SHIFT;
}

bool waitq_adopt(struct waitq *queue)
{
    const uint32_t ours = fork_generation() << GENERATION_SHIFT;
    uint32_t word = atom_load(&queue->guard, ACQUIRE);

    /* A queue that was never used has nothing to forget. */
    if (word == 0 && atom_cas(&queue->guard, &word, ours, ACQUIRE, ACQUIRE))
        return true;
    if (UNLIKELY((word & GENERATION) != ours))
        word = forget_waiters(queue, word, ours);
    return (word & ADOPTING) == 0;
}

/* Takes the guard if its word is still `word`. */
static bool take(struct waitq *queue, uint32_t word, struct shield *shield, bool block_signals)
{
    shield_raise(shield, block_signals || (word & BLOCK_SIGNALS) != 0);
    if (atom_cas(&queue->guard, &word, word | TAKEN, SEQ_CST, RELAXED))
        return true;
    shield_lower(shield);
    return false;
}

static void wait_and_take(struct waitq *queue, struct shield *shield, bool block_signals)
{
    struct backoff backoff = {0};

    for (;; backoff_wait(&backoff, NULL)) {
        if (!waitq_adopt(queue))
            continue;

        const uint32_t word = atom_load(&queue->guard, RELAXED);

        if ((word & TAKEN) == 0 && take(queue, word, shield, block_signals))
            return;
    }
}

void waitq_guard(struct waitq *queue, struct shield *shield)
{
    wait_and_take(queue, shield, false);
}

void waitq_guard_unstoppably(struct waitq *queue, struct shield *shield)
{
    wait_and_take(queue, shield, true);
}

bool waitq_guard_or_delegate(struct waitq *queue, struct shield *shield)
{
    /* Nobody can have joined a queue that is still being adopted, so there is nobody to wake. */
    if (!waitq_adopt(queue))
        return false;
    for (;;) {
        uint32_t word = atom_load(&queue->guard, RELAXED);

        if ((word & TAKEN) == 0) {
            if (take(queue, word, shield, false))
                return true;
        } else if (atom_cas(&queue->guard, &word, word | DUTY, SEQ_CST, RELAXED)) {
            return false;
        }
    }
}

bool waitq_try_unguard(struct waitq *queue, const struct shield *shield)
{
    uint32_t word = atom_load(&queue->guard, RELAXED);

    /* Clearing DUTY acquires from whoever set it; clearing TAKEN releases to the next holder. */
    while (!atom_cas_weak(&queue->guard, &word, word & ~((word & DUTY) != 0 ? DUTY : TAKEN),
                          SEQ_CST, RELAXED))
        continue;
    if ((word & DUTY) != 0)
        return false;
    if (shield != NULL)
        shield_lower(shield);
    return true;
}

void waitq_unguard(struct waitq *queue, const struct shield *shield)
{
    atom_and(&queue->guard, ~TAKEN, RELEASE);
    if (shield != NULL)
        shield_lower(shield);
}

bool waitq_block_signals(struct waitq *queue)
{
    return waitq_adopt(queue) && (atom_or(&queue->guard, BLOCK_SIGNALS, RELAXED) & TAKEN) == 0;
}

bool waitq_is_idle(const struct waitq *queue)
{
    return waitq_is_empty(queue) && (atom_load(&queue->guard, ACQUIRE) & TAKEN) == 0;
}
