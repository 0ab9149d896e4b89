/*
 * Giving the reader-writer lock up. The last holder picks its successors while it still holds the
 * lock, so that the change of state is its last access.
 */
#include "lock/rwlock.h"
#include "sys/priority.h"

struct succession {
    /* To be handed the lock, and what they add to its state. */
    struct wake_list heirs;
    uint32_t holds;
    /* To be woken to compete. */
    struct wake_list rivals;
    bool has_writer;
};

static struct rwlock_waiter *waiter_of(struct waiter *waiter)
{
    return CONTAINER_OF(waiter, struct rwlock_waiter, waiter);
}

uint32_t rwlock_claim_readers(struct rwlock *lock, struct wake_list *list)
{
    uint32_t count = 0;

    for (struct waiter *node = waitq_oldest(&lock->queue); node != NULL; node = node->newer)
        if (!waiter_of(node)->writes && waitq_claim(&lock->queue, node, list))
            count++;
    return count;
}

static struct waiter *first_of_kind(struct rwlock *lock, bool writes)
{
    struct waiter *best = NULL;

    for (struct waiter *node = waitq_oldest(&lock->queue); node != NULL; node = node->newer) {
        if (waiter_of(node)->writes != writes || atom_load(&node->fate, RELAXED) != WAITER_WAITING)
            continue;
        if (!priority_matters())
            return node;
        if (best == NULL || node->priority > best->priority)
            best = node;
    }
    return best;
}

static bool is_overdue(struct waiter *waiter)
{
    return clock_now() >= waiter_of(waiter)->due;
}

static bool choose_writer(struct rwlock *lock, struct succession *next)
{
    while (!next->has_writer) {
        struct waiter *const writer = first_of_kind(lock, true);

        if (writer == NULL)
            break;

        /* Queued readers wait for this writer's release, and here nothing else would free them. */
        const bool overdue = is_overdue(writer) || (lock->preference == RWLOCK_PREFER_WRITERS &&
                                                    first_of_kind(lock, false) != NULL);

        next->has_writer =
            waitq_claim(&lock->queue, writer, overdue ? &next->heirs : &next->rivals);
        if (next->has_writer && overdue)
            next->holds = RWLOCK_WRITER;
    }
    return next->has_writer;
}

static bool choose_readers(struct rwlock *lock, struct succession *next)
{
    struct waiter *const first = first_of_kind(lock, false);

    if (first == NULL || next->holds == RWLOCK_WRITER)
        return false;
    if (next->holds == 0 && !is_overdue(first))
        return rwlock_claim_readers(lock, &next->rivals) > 0;
    next->holds += rwlock_claim_readers(lock, &next->heirs) * RWLOCK_READER;
    return next->holds != 0;
}

/* Adds to what earlier calls chose. Returns whether anybody is left in the queue. */
static bool choose(struct rwlock *lock, bool after_writer, struct succession *next)
{
    const bool writers_first = !after_writer || lock->preference != RWLOCK_PREFER_READERS;
    struct shield shield;

    waitq_guard(&lock->queue, &shield);
    /* Acquires from each waiter's announcement, which follows its joining. */
    atom_and(&lock->state, ~RWLOCK_ARRIVED, SEQ_CST);
    if (next->holds != 0) {
        choose_readers(lock, next);
    } else if (writers_first) {
        const bool has_writer = choose_writer(lock, next);

        /* Only a strict writer, if it fails to get the lock, lets in the readers behind it. */
        if (after_writer && (!has_writer || lock->preference != RWLOCK_PREFER_WRITERS_STRICTLY))
            choose_readers(lock, next);
    } else if (!choose_readers(lock, next)) {
        choose_writer(lock, next);
    }

    const bool more = !waitq_is_empty(&lock->queue);

    waitq_unguard(&lock->queue, &shield);
    return more;
}

static NOINLINE void release_to_waiters(struct rwlock *lock, uint32_t held)
{
    struct succession next = {0};
    bool handed_over = false;

    for (bool released = false; !released;) {
        const uint32_t waiters = choose(lock, held == RWLOCK_WRITER, &next) ? RWLOCK_WAITERS : 0;
        uint32_t state = atom_load(&lock->state, RELAXED);

        while (!released && (state & RWLOCK_ARRIVED) == 0) {
            const uint32_t others = (state - held) & RWLOCK_HOLDERS;

            /* Readers may have come in since. Then the chosen writer has to queue again. */
            handed_over = others == 0;
            released =
                atom_cas_weak(&lock->state, &state, (handed_over ? next.holds : others) | waiters,
                              ACQ_REL, RELAXED);
        }
    }
    for (struct waiter *heir = next.heirs.first; heir != NULL; heir = heir->next_to_wake)
        waiter_of(heir)->granted = handed_over;
    wake_list_wake(&next.heirs);
    wake_list_wake(&next.rivals);
}

/* Takes `held` out of the state, if that is still *state. */
static bool try_release(struct rwlock *lock, uint32_t *state, uint32_t held)
{
    if (UNLIKELY((*state & RWLOCK_WAITERS) != 0 && ((*state - held) & RWLOCK_HOLDERS) == 0)) {
        release_to_waiters(lock, held);
        return true;
    }
    return atom_cas_weak(&lock->state, state, *state - held, RELEASE, RELAXED);
}

/*
 * Moves each slot's hold into the count, so that the writer waits for readers in one way only and
 * never polls. A hold is counted before its slot is emptied; if its reader got there first, the
 * spare serves the next slot.
 */
void rwlock_revoke(struct rwlock *lock)
{
    uint32_t state = atom_load(&lock->state, RELAXED);
    uint32_t spare = 0;
    struct shield shield;

    shield_raise(&shield, false);
    if ((state & RWLOCK_BIASED) != 0 &&
        atom_cas(&lock->state, &state, state ^ (RWLOCK_BIASED | RWLOCK_REVOKING), SEQ_CST,
                 RELAXED)) {
        const uint64_t tag = rwlock_tag(lock);
        const uint32_t rows = slots_rows_in_use();

        for (uint32_t row = 0; row < rows; row++) {
            _Atomic uint64_t *const slot = slot_in(&slot_table[row], tag);

            if (atom_load(slot, SEQ_CST) != tag)
                continue;
            if (spare == 0)
                atom_add(&lock->state, RWLOCK_READER, SEQ_CST);
            spare = slot_empty(slot, tag) ? 0 : RWLOCK_READER;
        }
        atom_store(&lock->calm_reads, 0, RELAXED);
        state = atom_load(&lock->state, RELAXED);
        while (!try_release(lock, &state, RWLOCK_REVOKING + spare))
            continue;
    }
    shield_lower(&shield);
}

/* The hold is in another thread's slot, if there is one at all. */
static NOINLINE void count_slots_in(struct rwlock *lock)
{
    struct backoff backoff = {0};

    rwlock_revoke(lock);
    while ((atom_load(&lock->state, RELAXED) & RWLOCK_HOLDERS) == RWLOCK_REVOKING)
        backoff_wait(&backoff, NULL);
}

int rwlock_unlock_counted(struct rwlock *lock)
{
    struct backoff backoff = {0};
    uint32_t state = atom_load(&lock->state, RELAXED);

    for (;;) {
        if ((state & RWLOCK_WRITER) != 0) {
            atom_store(&lock->writer, 0, RELAXED);
            if (try_release(lock, &state, RWLOCK_WRITER))
                return 0;
        } else if (LIKELY((state & RWLOCK_READERS) != 0)) {
            if (try_release(lock, &state, RWLOCK_READER))
                return 0;
            /* Or each of many readers would fail once for every other that succeeds. */
            backoff_spin(&backoff);
            state = atom_load(&lock->state, RELAXED);
        } else if ((state & (RWLOCK_BIASED | RWLOCK_REVOKING)) != 0) {
            count_slots_in(lock);
            state = atom_load(&lock->state, RELAXED);
        } else {
            return EPERM;
        }
    }
}
