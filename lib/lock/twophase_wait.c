/*
 * The two-phase lock's waiting half: stand back, spin, sleep.
 *
 * A garbage collector may stop any thread at any instruction and go on using the lock, so a thread
 * that does not hold the lock must never hold anything else. It joins the queue without the guard,
 * and takes the guard only once it has the lock or, to give up, with signals blocked.
 */
#include "lock/twophase_queue.h"
#include "sys/cpu.h"
#include "sys/priority.h"

/* Long enough for another CPU's store to land. Less leaves more to the timer; more is waste. */
#define GRACE_SPAN MICROSECOND

#ifdef CONCLOCK_ORDERED_RELEASE
#define FIRST_BOUND UNBOUNDED
#define LAST_BOUND UNBOUNDED
#else
/* The timer. One that is due before the kernel's next tick costs a reprogramming of the clock. */
#define FIRST_BOUND (10 * MILLISECOND)
/* Less wakes idle waiters more often; more lengthens a rescue. */
#define LAST_BOUND SECOND
#endif

/* Takes the lock if it is free, or on offer to the caller, or on an offer that has lapsed. */
static bool take(struct twophase *lock, const struct contender *self)
{
    uint32_t word = atom_load(&lock->word, SEQ_CST);

    while ((word & TWOPHASE_HELD) == 0) {
        if (word != TWOPHASE_FREE && !atom_load(&self->may_take_offers, RELAXED) &&
            !offer_has_lapsed(word))
            return false;
        if (atom_cas(&lock->word, &word, TWOPHASE_HELD, SEQ_CST, SEQ_CST))
            return true;
    }
    return false;
}

static bool spin_for(struct twophase *lock, const struct contender *self)
{
    struct spin spin = {0};
    bool taken = false;

    while (!taken && spin_continue(&spin, LOCK_SPIN_SPAN))
        taken = take(lock, self);
    spin_record(&lock->history, taken);
    return taken;
}

static bool spin_as_newcomer(struct twophase *lock, const struct contender *self)
{
    if (atom_load(&lock->has_spinner, RELAXED) || !spin_is_promising(&lock->history))
        return take(lock, self);
    atom_store(&lock->has_spinner, true, RELAXED);
    turns_stand_back(&lock->turns);

    const bool taken = spin_for(lock, self);

    atom_store(&lock->has_spinner, false, RELAXED);
    return taken;
}

/* Raises WAKE, and then either takes the lock or knows that its next release will see the flag. */
static bool ask_to_be_woken(struct twophase *lock, const struct contender *self)
{
    const bool was_up = (atom_or(&lock->queue.flags, WAKE, SEQ_CST) & WAKE) != 0;

#ifdef CONCLOCK_ORDERED_RELEASE
    (void)was_up;
    while (!take(lock, self)) {
        uint32_t word = TWOPHASE_HELD;

        if (atom_cas(&lock->word, &word, TWOPHASE_MARKED, SEQ_CST, SEQ_CST) ||
            word != TWOPHASE_FREE)
            return false;
    }
    return true;
#else
    struct spin spin = {0};

    while (!take(lock, self))
        if (was_up || cpu_is_alone() || !spin_continue(&spin, GRACE_SPAN))
            return false;
    return true;
#endif
}

/* The second phase. Returns with the lock (true) or after the deadline, still in the queue. */
static bool sleep_for(struct twophase *lock, struct contender *self,
                      const struct deadline *deadline)
{
    for (uint64_t bound = FIRST_BOUND; !ask_to_be_woken(lock, self);) {
        /* Not held means on offer to another waiter, which may never come for it. */
        const uint64_t span = twophase_is_held(lock) ? bound : OFFER_LIFE;

        switch (parker_park_bounded(&self->waiter.parker, deadline, span)) {
        case FUTEX_RETURNED:
            if (take(lock, self) || (spin_is_promising(&lock->history) && spin_for(lock, self)))
                return true;
            parker_setpark(&self->waiter.parker);
            bound = FIRST_BOUND;
            break;
        case FUTEX_BOUND_REACHED:
            bound = bound < LAST_BOUND / 2 ? bound * 2 : LAST_BOUND;
            break;
        case FUTEX_DEADLINE_PASSED:
            return twophase_try_lock(lock);
        }
    }
    return true;
}

static void leave_with_lock(struct twophase *lock, struct contender *self)
{
    struct shield shield;

    waitq_guard(&lock->queue, &shield);
    waitq_remove(&lock->queue, &self->waiter);
    /* Lowered first: a thread that joins after the test below raises it again itself. */
    atom_and(&lock->queue.flags, ~WAKE, SEQ_CST);
    if (!waitq_is_empty(&lock->queue))
        atom_or(&lock->queue.flags, WAKE, RELAXED);
    twophase_unguard(lock, &shield, false);
}

/* The caller may have been the heir, so another is chosen. */
static void leave_without_lock(struct contender *self, bool surely_queued)
{
    struct waitq *const queue = &self->lock->queue;
    struct shield shield;

    waitq_guard_unstoppably(queue, &shield);
    if (surely_queued || waitq_contains(queue, &self->waiter))
        waitq_remove(queue, &self->waiter);
    twophase_unguard(self->lock, &shield, true);
}

static void abandon(void *contender)
{
    leave_without_lock(contender, false);
}

static bool queue_for(struct twophase *lock, struct contender *self,
                      const struct deadline *deadline)
{
    struct backoff backoff = {0};
    struct cleanup cleanup;

    /* To leave on time, a waiter with a deadline needs even the lock's holder to be unstoppable. */
    while (!(deadline != NULL ? waitq_block_signals(&lock->queue) : waitq_adopt(&lock->queue))) {
        if (!backoff_wait(&backoff, deadline))
            return twophase_try_lock(lock);
        if (take(lock, self))
            return true;
    }

    waiter_init(&self->waiter);
    self->waiter.priority = priority_of_caller();
    atom_store(&self->may_take_offers, self->waiter.priority > 0, RELAXED);
    self->due = waitq_is_empty(&lock->queue) ? clock_now() + PATIENCE : 0;

    cleanup_push(&cleanup, abandon, self);
    waitq_join(&lock->queue, &self->waiter);

    const bool taken = sleep_for(lock, self, deadline);

    if (taken)
        leave_with_lock(lock, self);
    else
        leave_without_lock(self, true);
    cleanup_pop(&cleanup);
    return taken;
}

int twophase_lock_slow(struct twophase *lock, const struct deadline *deadline)
{
    struct contender self = {.lock = lock};

    if (deadline_passed(deadline))
        return twophase_try_lock(lock) ? 0 : ETIMEDOUT;
    if (!spin_as_newcomer(lock, &self) && !queue_for(lock, &self, deadline))
        return ETIMEDOUT;
    turns_begin(&lock->turns);
    return 0;
}
