/*
 * The wait queue: a FIFO of nodes on their threads' stacks, inside the object that they wait on.
 * All zero is an empty queue. In the child of a fork it forgets the parent's waiters.
 *
 * Joining is one compare-and-swap and touches nobody else's node, so a thread that is stopped
 * while it joins holds nobody up. Everything else is done under the guard.
 *
 * A waker claims waiters under the guard, drops the guard, and only then wakes them, so a woken
 * thread may free the object at once. A waiter that gives up races with that claim:
 *
 *   fate      set by                 means
 *   WAITING   the waiter             in the queue
 *   CLAIMED   a waker, guard held    out of the queue; it must stay until its permit comes, and
 *                                    need not touch the object again
 *   LEAVING   the waiter             wakers pass it over; it will take the guard and remove itself
 */
#ifndef CONCLOCK_WAIT_WAITQ_H
#define CONCLOCK_WAIT_WAITQ_H

#include "sys/interrupt.h"
#include "wait/parker.h"

enum {
    WAITER_WAITING,
    WAITER_CLAIMED,
    WAITER_LEAVING,
    /* A queue's user may add fates of its own, from here on. */
    WAITER_OTHER_FATES,
};

struct waiter {
    struct parker parker;
    _Atomic uint32_t fate;
    /* Real-time priority, for waitq_most_urgent(). */
    int32_t priority;
    uint32_t generation;
    /* Set on joining. The guard's holder fills in the other two, and only it may read any. */
    struct waiter *older;
    struct waiter *newer;
    /* The front of the queue. Right in the newest node that has one. */
    struct waiter *oldest;
    struct waiter *next_to_wake;
};

struct waitq {
    _Atomic(struct waiter *) newest;
    _Atomic uint32_t guard;
    /* The user's, for what it knows about the waiters: it is zeroed when they are forgotten. */
    _Atomic uint32_t flags;
};

/* The one bit of `flags` that is not zeroed, for a lock that may be held across a fork. */
#define WAITQ_KEPT_FLAG (1U << 31)

/* Claimed waiters, in order. Starts zeroed. */
struct wake_list {
    struct waiter *first;
    struct waiter *last;
};

/*
 * The guard (guard.c). Taking it raises `shield`, and dropping it lowers that. A pending signal or
 * cancellation strikes right there, so a thread that still has wake-ups to make may drop the guard
 * with a null shield, and lower it afterwards.
 */

void waitq_guard(struct waitq *queue, struct shield *shield) INTERNAL(waitq_guard);

/* The same with signals blocked, for a thread that holds nothing else that others wait for. */
void waitq_guard_unstoppably(struct waitq *queue, struct shield *shield)
    INTERNAL(waitq_guard_unstoppably);

/*
 * Takes the guard, or returns false having left its holder the duty to wake. Never waits, so it is
 * safe in a signal handler. On a queue where this is used, everyone drops the guard like so:
 *
 *     while (!waitq_try_unguard(queue, &shield))
 *         do_the_duty();
 */
bool waitq_guard_or_delegate(struct waitq *queue, struct shield *shield)
    INTERNAL(waitq_guard_or_delegate);

/* Drops the guard, unless a duty has been left: then it keeps the guard and returns false. */
bool waitq_try_unguard(struct waitq *queue, const struct shield *shield)
    INTERNAL(waitq_try_unguard);

/* Drops the guard of a queue on which nobody delegates. */
void waitq_unguard(struct waitq *queue, const struct shield *shield) INTERNAL(waitq_unguard);

/*
 * From now on the guard is taken with signals blocked, so that no handler can stop its holder.
 * Returns false while a holder from before may still have it.
 */
bool waitq_block_signals(struct waitq *queue) INTERNAL(waitq_block_signals);

/*
 * Makes the queue this process's own, forgetting any waiters from before a fork. Returns false,
 * without waiting, while another thread is doing that. Guarding and joining both imply it.
 */
bool waitq_adopt(struct waitq *queue) INTERNAL(waitq_adopt);

/* With or without the guard. */

/* False if whatever the queue holds was put there by another process. */
bool waitq_is_ours(const struct waitq *queue) INTERNAL(waitq_is_ours);

/* Prepares a node, which includes its setpark. */
void waiter_init(struct waiter *waiter) INTERNAL(waiter_init);

/* Sequentially consistent, so it pairs with waitq_is_empty() on the waker's side. */
void waitq_join(struct waitq *queue, struct waiter *waiter) INTERNAL(waitq_join);

/* May be false for waiters from before a fork, until the guard is taken. */
static inline bool waitq_is_empty(const struct waitq *queue)
{
    return atom_load(&queue->newest, SEQ_CST) == NULL;
}

/* Empty, and whoever left it last has made their last access. */
bool waitq_is_idle(const struct waitq *queue) INTERNAL(waitq_is_idle);

/* With the guard. */

/* The front of the queue, or null. `newer` leads from it to all who had joined by this call. */
struct waiter *waitq_oldest(struct waitq *queue) INTERNAL(waitq_oldest);

/* The oldest WAITING node among those of the highest real-time priority, or null. */
struct waiter *waitq_most_urgent(struct waitq *queue) INTERNAL(waitq_most_urgent);

/* For a clean-up routine, which cannot know how far its thread had got. */
bool waitq_contains(struct waitq *queue, const struct waiter *waiter) INTERNAL(waitq_contains);

/* Unlinks a node, whose own links stay as they were. One from before a fork is already gone. */
void waitq_remove(struct waitq *queue, struct waiter *waiter) INTERNAL(waitq_remove);

/* Moves a WAITING node from the queue to the list. Returns false if it was not WAITING. */
bool waitq_claim(struct waitq *queue, struct waiter *waiter, struct wake_list *list)
    INTERNAL(waitq_claim);

/* Claims the oldest WAITING node, and says whether there was one. */
bool waitq_claim_oldest(struct waitq *queue, struct wake_list *list) INTERNAL(waitq_claim_oldest);

void waitq_claim_all(struct waitq *queue, struct wake_list *list) INTERNAL(waitq_claim_all);

/* Without the guard. */

void wake_list_add(struct wake_list *list, struct waiter *waiter) INTERNAL(wake_list_add);
void wake_list_append(struct wake_list *list, const struct wake_list *more)
    INTERNAL(wake_list_append);

/* Unparks every waiter on the list. */
void wake_list_wake(const struct wake_list *list) INTERNAL(wake_list_wake);

/*
 * For a waiter that times out or is cancelled. True: it is LEAVING, and must take the guard and
 * remove itself. False: it had been claimed, and its permit has now come.
 */
bool waiter_give_up(struct waiter *waiter) INTERNAL(waiter_give_up);

#endif
