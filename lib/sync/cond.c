/*
 * A woken waiter must not touch the condition variable, which may have been freed; yet one that is
 * cancelled just as it is signalled must pass the signal on. So for as long as there is somebody to
 * pass it to, a signalled waiter is kept at the back of the queue, which is its proof that the
 * object is still there. That adds two fates to the wait queue's:
 *
 *   KEPT        a waker, guard held   signalled; it will go on to LEAVING and remove itself
 *   DISMISSED   a waker, guard held   was KEPT, and is being removed; CLAIMED follows
 *
 * A waker that holds the waiters' mutex leaves the wake-up to its unlock. That keeps the system
 * call out of the critical section, and wakes nobody merely to block on the mutex.
 */
#include "sync/cond.h"

#include "sys/priority.h"

#include <string.h>

/*
 * Longer than a wake-up takes, or two threads that take turns, once asleep, could never get back to
 * spinning. Longer still only wastes more on each spin that fails.
 */
#define SPIN_SPAN (20 * MICROSECOND)

enum {
    WAITER_KEPT = WAITER_OTHER_FATES,
    WAITER_DISMISSED,
};

struct sleeper {
    struct waiter waiter;
    struct cond *cond;
    const struct mutex_calls *calls;
    void *mutex;
    bool spins;
    /* For the waker's use, when this is the first of the waiters that it has claimed. */
    struct deferred_wake deferred;
};

static struct sleeper *sleeper_of(struct waiter *waiter)
{
    return CONTAINER_OF(waiter, struct sleeper, waiter);
}

int cond_init(struct cond *cond, size_t size, const pthread_condattr_t *attributes)
{
    int sharing = PTHREAD_PROCESS_PRIVATE;
    clockid_t clock = CLOCK_REALTIME;

    if (attributes != NULL) {
        pthread_condattr_getpshared(attributes, &sharing);
        pthread_condattr_getclock(attributes, &clock);
    }
    if (sharing != PTHREAD_PROCESS_PRIVATE || !clock_is_supported(clock))
        return ENOTSUP;
    memset(cond, 0, size);
    cond->monotonic = clock == CLOCK_MONOTONIC;
    return 0;
}

/* The waiter cannot touch the object once it is woken, so whoever ends the wait keeps the score. */
static void score_spin(struct cond *cond, const struct sleeper *sleeper)
{
    if (sleeper->spins)
        spin_record(&cond->history, !parker_is_asleep(&sleeper->waiter.parker));
}

static bool claim_next(struct cond *cond, struct wake_list *list)
{
    struct waiter *waiter = NULL;

    do
        waiter = waitq_most_urgent(&cond->queue);
    while (waiter != NULL && !waitq_claim(&cond->queue, waiter, list));
    if (waiter != NULL)
        score_spin(cond, sleeper_of(waiter));
    return waiter != NULL;
}

static void dismiss_kept(struct cond *cond)
{
    for (struct waiter *waiter = waitq_oldest(&cond->queue); waiter != NULL;) {
        struct waiter *const next = waiter->newer;
        uint32_t fate = WAITER_KEPT;

        if (atom_cas(&waiter->fate, &fate, WAITER_DISMISSED, RELAXED, RELAXED)) {
            waitq_remove(&cond->queue, waiter);
            /* The last access to the node. Pairs with finish_signalled(). */
            atom_store(&waiter->fate, WAITER_CLAIMED, RELEASE);
        }
        waiter = next;
    }
}

static void claim_one(struct cond *cond, struct wake_list *list)
{
    if (claim_next(cond, list) && waitq_most_urgent(&cond->queue) != NULL) {
        atom_store(&list->last->fate, WAITER_KEPT, RELAXED);
        waitq_join(&cond->queue, list->last);
    } else {
        dismiss_kept(cond);
    }
}

/* Whether the list can be left to one mutex's unlock, and has a system call to save. */
static bool is_worth_deferring(const struct wake_list *list)
{
    const struct sleeper *const first = sleeper_of(list->first);
    bool any_asleep = false;

    for (struct waiter *waiter = list->first; waiter != NULL; waiter = waiter->next_to_wake) {
        if (sleeper_of(waiter)->mutex != first->mutex)
            return false;
        any_asleep = any_asleep || parker_is_asleep(&waiter->parker);
    }
    return any_asleep && first->calls->defer_wake != NULL;
}

static void wake(const struct wake_list *list)
{
    if (list->first != NULL && is_worth_deferring(list)) {
        struct sleeper *const first = sleeper_of(list->first);

        first->deferred.list = *list;
        if (first->calls->defer_wake(first->mutex, &first->deferred))
            return;
    }
    wake_list_wake(list);
}

void cond_wake(struct cond *cond, bool all)
{
    struct wake_list list = {0};
    struct shield shield;

    /* If the memory is shared, another process's waiters may be alive. As on glibc, they sleep on.
     */
    if (!waitq_is_ours(&cond->queue))
        return;
    waitq_guard(&cond->queue, &shield);
    if (all) {
        dismiss_kept(cond);
        while (claim_next(cond, &list))
            continue;
    } else {
        claim_one(cond, &list);
    }
    waitq_unguard(&cond->queue, &shield);
    wake(&list);
}

void cond_destroy(struct cond *cond)
{
    struct backoff backoff = {0};

    for (; !waitq_is_idle(&cond->queue); backoff_wait(&backoff, NULL)) {
        struct shield shield;

        waitq_guard(&cond->queue, &shield);
        if (waitq_most_urgent(&cond->queue) == NULL)
            dismiss_kept(cond);
        waitq_unguard(&cond->queue, &shield);
    }
}

/* For a waiter that is LEAVING. Stopping one must not hold up those who signal. */
static void leave(struct sleeper *self, bool pass_signal_on)
{
    struct cond *const cond = self->cond;
    struct wake_list list = {0};
    struct shield shield;

    waitq_guard_unstoppably(&cond->queue, &shield);
    waitq_remove(&cond->queue, &self->waiter);
    if (pass_signal_on)
        claim_one(cond, &list);
    else if (!parker_has_permit(&self->waiter.parker))
        score_spin(cond, self);
    waitq_unguard(&cond->queue, NULL);
    wake(&list);
    shield_lower(&shield);
}

/* Returns false if a signal came first. */
static bool give_up(struct sleeper *self)
{
    if (!waiter_give_up(&self->waiter))
        return false;
    leave(self, false);
    return true;
}

/* Sees the node out of the queue, if it is still there. Does nothing after give_up(). */
static void finish_signalled(struct sleeper *self, bool pass_signal_on)
{
    struct backoff backoff = {0};
    uint32_t fate = WAITER_KEPT;

    if (atom_cas(&self->waiter.fate, &fate, WAITER_LEAVING, ACQUIRE, ACQUIRE))
        leave(self, pass_signal_on);
    while (atom_load(&self->waiter.fate, ACQUIRE) == WAITER_DISMISSED)
        backoff_wait(&backoff, NULL);
}

static void withdraw(struct sleeper *self)
{
    give_up(self);
    finish_signalled(self, true);
}

static void on_cancel(void *sleeper)
{
    struct sleeper *const self = sleeper;

    withdraw(self);
    self->calls->reacquire(self->mutex);
}

int cond_wait(struct cond *cond, const struct mutex_calls *calls, void *mutex,
              const struct deadline *deadline)
{
    struct sleeper self = {.cond = cond, .calls = calls, .mutex = mutex};
    struct cleanup cleanup;
    struct spin spin = {0};
    struct shield shield;

    waiter_init(&self.waiter);
    self.waiter.priority = priority_of_caller();
    /* Only the first in line can hope to be signalled soon. */
    self.spins = waitq_is_empty(&cond->queue) && spin_is_promising(&cond->history) &&
                 !deadline_passed(deadline);

    /* A thread with asynchronous cancellation may die only where the clean-up expects it. */
    shield_raise(&shield, false);
    waitq_join(&cond->queue, &self.waiter);

    int error = calls->release(mutex);

    if (error != 0) {
        withdraw(&self);
        shield_lower(&shield);
        return error;
    }

    cleanup_push(&cleanup, on_cancel, &self);
    while (self.spins && !parker_has_permit(&self.waiter.parker) && spin_continue(&spin, SPIN_SPAN))
        continue;

    bool signalled = parker_park_cancellable(&self.waiter.parker, deadline);

    cleanup_pop(&cleanup);
    signalled = signalled || !give_up(&self);
    finish_signalled(&self, false);
    error = calls->reacquire(mutex);
    shield_lower(&shield);
    if (error != 0)
        return error;
    return signalled ? 0 : ETIMEDOUT;
}
