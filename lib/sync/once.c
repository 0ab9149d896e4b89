/*
 * Once: the wait queue, with the state in its `flags`.
 *
 *   0                  not done: the next caller runs the routine
 *   RUNNING            set with the guard, by the thread that runs it
 *   RUNNING | QUEUED   set with the guard, by a waiter; the runner clears QUEUED, with the guard
 *   DONE               set by the runner, as its last access
 *
 * Only DONE outlives a fork, so a child runs a routine that one of its parent's threads was in.
 */
#include "base/annotate.h"
#include "sync/unwind.h"
#include "wait/sleep.h"

#include <conclock/once.h>

#define RUNNING 1U
#define QUEUED 2U
#define DONE WAITQ_KEPT_FLAG

ASSERT_FITS(struct waitq, conclock_once_t);

/* Ends a run, with DONE or 0, and lets the waiters look again. */
static void finish(struct waitq *queue, uint32_t outcome)
{
    struct wake_list waiters = {NULL, NULL};
    struct shield shield;

    annotate_release(queue);
    for (;;) {
        uint32_t flags = atom_load(&queue->flags, RELAXED);

        if ((flags & QUEUED) != 0) {
            waitq_guard(queue, &shield);
            waitq_claim_all(queue, &waiters);
            atom_and(&queue->flags, ~QUEUED, RELAXED);
            waitq_unguard(queue, &shield);
        } else if (atom_cas(&queue->flags, &flags, (flags & DONE) | outcome, RELEASE, RELAXED)) {
            break;
        }
    }
    wake_list_wake(&waiters);
}

static void abandon(void *queue)
{
    finish(queue, 0);
}

/* Runs the routine, or waits for the thread that is running it. */
static NOINLINE void take_turn(struct waitq *queue, void (*routine)(void))
{
    static const struct sleep_rules rules = {.unguard = waitq_unguard};
    struct shield shield;

    waitq_guard(queue, &shield);

    uint32_t flags = atom_load(&queue->flags, RELAXED);

    while (flags != DONE &&
           !atom_cas_weak(&queue->flags, &flags, flags == 0 ? RUNNING : RUNNING | QUEUED, ACQUIRE,
                          RELAXED))
        continue;
    if ((flags & RUNNING) != 0) {
        sleep_in_queue(queue, &shield, &rules, NULL);
        return;
    }
    waitq_unguard(queue, &shield);
    if (flags == 0) {
        annotate_acquire(queue);
        call_or_undo(routine, abandon, queue);
        finish(queue, DONE);
    }
}

int conclock_once(conclock_once_t *once, void (*routine)(void))
{
    struct waitq *const queue = (struct waitq *)once;

    if (routine == NULL)
        return EINVAL;
    while (UNLIKELY(atom_load(&queue->flags, ACQUIRE) != DONE))
        take_turn(queue, routine);
    annotate_acquire(queue);
    return 0;
}
