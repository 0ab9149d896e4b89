/* Taking the reader-writer lock by its count: try, spin, sleep. */
#include "lock/rwlock.h"
#include "sys/priority.h"

#include <string.h>

/*
 * The reads in a row that switch the slots on: a number for the revocation itself, and a number for
 * each row that it has to scan. Fewer make writers pay; more leave readers on one cache line.
 */
#define CALM_READS 32U
#define CALM_READS_PER_ROW 16U

/* Half of what the count can hold, which leaves room for slots and waiters to be counted in. */
#define MOST_READERS 0x80000000U

/* Another thread changed the state at the same moment. */
#define COLLIDED (-1)

int rwlock_init(struct rwlock *lock, const pthread_rwlockattr_t *attributes)
{
    int sharing = PTHREAD_PROCESS_PRIVATE;
    int preference = RWLOCK_PREFER_READERS;

    if (attributes != NULL) {
        pthread_rwlockattr_getpshared(attributes, &sharing);
#ifdef __GLIBC__
        pthread_rwlockattr_getkind_np(attributes, &preference);
#endif
    }
    if (sharing != PTHREAD_PROCESS_PRIVATE)
        return ENOTSUP;
    memset(lock, 0, sizeof *lock);
    lock->preference = (uint32_t)preference;
    return 0;
}

static bool is_strict(const struct rwlock *lock)
{
    return lock->preference == RWLOCK_PREFER_WRITERS_STRICTLY;
}

static bool holds_readers_off(struct rwlock *lock)
{
    /* A count from before a fork is forgotten by adopting the queue. */
    return is_strict(lock) && atom_load(&lock->queue.flags, SEQ_CST) != 0 &&
           waitq_adopt(&lock->queue) && atom_load(&lock->queue.flags, SEQ_CST) != 0;
}

/* Whether a newcomer must wait. A BIASED lock is never a reason to: a writer revokes that. */
static bool is_closed(struct rwlock *lock, uint32_t state, bool writes)
{
    if ((state & RWLOCK_BIASED) != 0)
        return false;
    if (writes)
        return (state & RWLOCK_HOLDERS) != 0;
    return (state & RWLOCK_WRITER) != 0 || holds_readers_off(lock);
}

static NOINLINE void switch_slots_on(struct rwlock *lock)
{
    uint64_t unnamed = 0;

    if (atom_load(&lock->name, RELAXED) == 0)
        atom_cas(&lock->name, &unnamed, slots_new_name(), RELAXED, RELAXED);

    uint32_t state = atom_load(&lock->state, RELAXED);

    /* Insists, because among many readers a single try never wins. Releases the name to them. */
    while ((state & ~RWLOCK_READERS) == 0 && !holds_readers_off(lock) &&
           !atom_cas_weak(&lock->state, &state, state | RWLOCK_BIASED, SEQ_CST, RELAXED))
        continue;
}

static ALWAYS_INLINE void note_read(struct rwlock *lock, uint32_t state)
{
    const uint32_t reads = atom_load(&lock->calm_reads, RELAXED) + 1;

    turns_progress++;
    if ((state & RWLOCK_BIASED) != 0)
        slots_assign_row();
    else if (reads < CALM_READS || reads < CALM_READS + CALM_READS_PER_ROW * slots_rows_in_use())
        atom_store(&lock->calm_reads, reads, RELAXED);
    else
        switch_slots_on(lock);
}

static void note_write(struct rwlock *lock)
{
    turns_progress++;
    atom_store(&lock->writer, thread_id(), RELAXED);
    atom_store(&lock->calm_reads, 0, RELAXED);
}

/* Returns what rwlock_try_read_counted() does, or COLLIDED. */
static ALWAYS_INLINE int attempt_read(struct rwlock *lock)
{
    uint32_t state = atom_load(&lock->state, RELAXED);

    if (UNLIKELY(is_closed(lock, state, false)))
        return EBUSY;
    if (UNLIKELY(state >= MOST_READERS))
        return EAGAIN;
    if (UNLIKELY(!atom_cas(&lock->state, &state, state + RWLOCK_READER, ACQUIRE, RELAXED)))
        return COLLIDED;
    note_read(lock, state);
    return 0;
}

int rwlock_try_read_counted(struct rwlock *lock)
{
    struct backoff backoff = {0};
    int result = attempt_read(lock);

    for (; result == COLLIDED; result = attempt_read(lock))
        backoff_spin(&backoff);
    return result;
}

int rwlock_try_write(struct rwlock *lock)
{
    for (;;) {
        uint32_t state = atom_load(&lock->state, RELAXED);

        if (UNLIKELY((state & RWLOCK_BIASED) != 0)) {
            rwlock_revoke(lock);
        } else if (is_closed(lock, state, true)) {
            return EBUSY;
        } else if (atom_cas_weak(&lock->state, &state, state | RWLOCK_WRITER, ACQUIRE, RELAXED)) {
            note_write(lock);
            return 0;
        }
    }
}

static int try_lock(struct rwlock *lock, bool writes)
{
    return writes ? rwlock_try_write(lock) : rwlock_try_read_counted(lock);
}

static int spin_for(struct rwlock *lock, bool writes)
{
    struct spin spin = {0};
    int result = EBUSY;

    while (result == EBUSY && spin_continue(&spin, LOCK_SPIN_SPAN))
        result = try_lock(lock, writes);
    spin_record(&lock->history, result != EBUSY);
    return result;
}

/* After joining: tells the holders about it, or returns false if there is no need to wait. */
static bool announce(struct rwlock *lock, bool writes)
{
    uint32_t state = atom_load(&lock->state, SEQ_CST);

    while (is_closed(lock, state, writes))
        /* The writer that held a reader off may have come and gone, leaving the same state. */
        if (atom_cas_weak(&lock->state, &state, state | RWLOCK_WAITERS | RWLOCK_ARRIVED, SEQ_CST,
                          SEQ_CST))
            return is_closed(lock, state, writes);
    return false;
}

/* Afterwards the node is out of the queue, and `granted` is final. May be repeated. */
static void withdraw(struct rwlock_waiter *self)
{
    struct waitq *const queue = &self->lock->queue;
    struct shield shield;

    if (atom_load(&self->waiter.fate, RELAXED) != WAITER_LEAVING && !waiter_give_up(&self->waiter))
        return;
    waitq_guard_unstoppably(queue, &shield);
    if (waitq_contains(queue, &self->waiter))
        waitq_remove(queue, &self->waiter);
    waitq_unguard(queue, &shield);
}

/* Returns 0 if the lock was handed over, ETIMEDOUT, or EBUSY for "try again". */
static int sleep_once(struct rwlock_waiter *self, const struct deadline *deadline)
{
    struct rwlock *const lock = self->lock;
    int result = EBUSY;

    waiter_init(&self->waiter);
    self->waiter.priority = priority_of_caller();
    waitq_join(&lock->queue, &self->waiter);
    if (!announce(lock, self->writes)) {
        withdraw(self);
    } else if (!parker_park(&self->waiter.parker, deadline)) {
        withdraw(self);
        result = ETIMEDOUT;
    }
    if (self->granted && self->writes)
        note_write(lock);
    return self->granted ? 0 : result;
}

/* The last writer to give up lets in the readers that it had kept out. */
static void stop_holding_readers_off(struct rwlock *lock, bool gave_up)
{
    struct wake_list readers = {0};
    struct shield shield;

    if (atom_sub(&lock->queue.flags, 1, SEQ_CST) != 1 || !gave_up)
        return;
    waitq_guard_unstoppably(&lock->queue, &shield);
    rwlock_claim_readers(lock, &readers);
    waitq_unguard(&lock->queue, NULL);
    wake_list_wake(&readers);
    shield_lower(&shield);
}

/* For a thread that is cancelled, or jumps out of a signal handler, while it waits. */
static void abandon(void *waiter)
{
    struct rwlock_waiter *const self = waiter;

    withdraw(self);
    if (self->writes && is_strict(self->lock))
        stop_holding_readers_off(self->lock, true);
    /* If it was woken to compete, others count on its release. */
    if (self->granted || try_lock(self->lock, self->writes) == 0)
        rwlock_unlock(self->lock);
}

static int sleep_for(struct rwlock *lock, bool writes, const struct deadline *deadline)
{
    struct rwlock_waiter self = {.lock = lock, .due = clock_now() + PATIENCE, .writes = writes};
    const bool holds_off = writes && is_strict(lock);
    struct backoff backoff = {0};
    struct cleanup cleanup;
    struct shield shield;
    int result = EBUSY;

    while (!waitq_adopt(&lock->queue))
        backoff_wait(&backoff, NULL);
    /* The count and the clean-up that undoes it come and go together. */
    shield_raise(&shield, false);
    if (holds_off)
        atom_add(&lock->queue.flags, 1, SEQ_CST);
    cleanup_push(&cleanup, abandon, &self);
    shield_lower(&shield);
    while (result == EBUSY) {
        const int slept = sleep_once(&self, deadline);

        /* Even after the deadline: a waiter that was woken to compete must not just leave. */
        result = slept == 0 ? 0 : try_lock(lock, writes);
        if (result == EBUSY && slept == ETIMEDOUT)
            result = ETIMEDOUT;
    }
    shield_raise(&shield, false);
    cleanup_pop(&cleanup);
    if (holds_off)
        stop_holding_readers_off(lock, result != 0);
    shield_lower(&shield);
    return result;
}

static NOINLINE int wait_for(struct rwlock *lock, bool writes, const struct deadline *deadline)
{
    if (atom_load(&lock->writer, RELAXED) == thread_id())
        return EDEADLK;

    const bool spins = spin_is_promising(&lock->history);

    if (spins)
        turns_stand_back(&lock->turns);

    int result = try_lock(lock, writes);

    if (result == EBUSY && deadline_passed(deadline))
        return ETIMEDOUT;
    if (result == EBUSY && spins)
        result = spin_for(lock, writes);
    if (result == EBUSY)
        result = sleep_for(lock, writes, deadline);
    turns_begin(&lock->turns);
    return result;
}

static ALWAYS_INLINE int acquire(struct rwlock *lock, bool writes, const struct deadline *deadline)
{
    const int result = writes ? rwlock_try_write(lock) : attempt_read(lock);

    return UNLIKELY(result == EBUSY || result == COLLIDED) ? wait_for(lock, writes, deadline)
                                                           : result;
}

int rwlock_read_counted(struct rwlock *lock)
{
    return acquire(lock, false, NULL);
}

int rwlock_write(struct rwlock *lock)
{
    return acquire(lock, true, NULL);
}

int rwlock_clocklock(struct rwlock *lock, bool writes, clockid_t clock, const struct timespec *when)
{
    struct deadline deadline;

    if (when != NULL && deadline_set(&deadline, clock, when) != 0)
        return EINVAL;
    if (!writes && rwlock_try_read_slot(lock))
        return 0;
    return acquire(lock, writes, when != NULL ? &deadline : NULL);
}
