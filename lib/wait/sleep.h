/*
 * One sleep in a wait queue, from joining it to being woken or giving up. However the thread leaves
 * (a deadline, cancellation, or longjmp from a signal handler), its node is out of the queue and no
 * wake-up is lost.
 */
#ifndef CONCLOCK_WAIT_SLEEP_H
#define CONCLOCK_WAIT_SLEEP_H

#include "wait/waitq.h"

/* What differs from one kind of object to another. */
struct sleep_rules {
    /* Drops the guard, after joining and after leaving: waitq_unguard(), or one that does duties.
     */
    void (*unguard)(struct waitq *queue, const struct shield *shield);
    /* Called, without the guard, for a thread that was woken but will never return. May be null. */
    void (*pass_on)(struct waitq *queue);
    bool is_cancellation_point;
    /* For a few microseconds, and only while that has been paying. */
    bool spins_first;
};

/*
 * Call with the guard. Joins the queue and calls setpark, drops the guard, and parks. Returns 0
 * once claimed and woken, not having touched the object since; or ETIMEDOUT, never claimed.
 */
int sleep_in_queue(struct waitq *queue, const struct shield *shield,
                   const struct sleep_rules *rules, const struct deadline *deadline)
    INTERNAL(sleep_in_queue);

/* The rules that a claimed waiter gave, so that its waker can reach what they are part of. */
const struct sleep_rules *sleep_rules_of(const struct waiter *waiter) INTERNAL(sleep_rules_of);

#endif
