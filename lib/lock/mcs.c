#include "lock/mcs.h"

#include "sys/interrupt.h"

/* Fewer ends before a cache line has changed CPU; more lets later arrivals join first. */
#define HAND_OFF_SPINS 16U

struct mcs_node {
    /* Set by the thread behind. */
    _Alignas(CACHE_LINE) _Atomic(struct mcs_node *) behind;
    /* Set by the thread ahead, if there is one, as its last access to this node. */
    _Atomic bool first;
    struct mcs *lock;
};

static void join(struct mcs *lock, struct mcs_node *node)
{
    if (UNLIKELY(!line_is_ours(&lock->owner)) && line_begin_adoption(&lock->owner)) {
        atom_store(&lock->last, NULL, RELAXED);
        line_end_adoption(&lock->owner);
    }

    /* Publishes our empty node to the next arrival, and sees that of the previous one. */
    struct mcs_node *const ahead = atom_exchange(&lock->last, node, ACQ_REL);

    if (ahead == NULL)
        atom_store(&node->first, true, RELAXED);
    else
        atom_store(&ahead->behind, node, RELEASE);
}

static void await_front(const struct mcs_node *node)
{
    for (uint32_t turns = 0; !atom_load(&node->first, ACQUIRE);)
        line_pause(&turns);
}

static void leave(struct mcs *lock, struct mcs_node *node)
{
    struct mcs_node *last = node;

    if (atom_load(&node->behind, RELAXED) == NULL &&
        atom_cas(&lock->last, &last, NULL, RELEASE, RELAXED))
        return;

    /* Somebody has joined, but may not have told us yet. */
    struct mcs_node *behind = NULL;

    for (uint32_t turns = 0; (behind = atom_load(&node->behind, ACQUIRE)) == NULL;)
        line_pause(&turns);
    atom_store(&behind->first, true, RELEASE);
}

/* Only the first in line can leave it, so a waiter that is cancelled stays until it is first. */
static void abandon(void *argument)
{
    struct mcs_node *const node = argument;

    await_front(node);
    leave(node->lock, node);
}

void mcs_wait(struct mcs *lock)
{
    struct mcs_node node = {NULL, false, lock};
    struct cleanup cleanup;

    /* If the lock is on its way to the only waiter, letting it arrive saves both of us a link. */
    for (uint32_t turns = 0; turns < HAND_OFF_SPINS && !flag_is_set(&lock->flag); turns++)
        cpu_relax();
    join(lock, &node);
    cleanup_push(&cleanup, abandon, &node);
    await_front(&node);
    for (uint32_t turns = 0; flag_is_set(&lock->flag) || !tas_take(&lock->flag);)
        line_pause(&turns);
    cleanup_pop(&cleanup);
    leave(lock, &node);
}

int mcs_lock_until(struct mcs *lock, const struct deadline *deadline)
{
    if (deadline == NULL) {
        mcs_lock(lock);
        return 0;
    }
    for (uint32_t turns = 0; flag_is_set(&lock->flag) || !mcs_try_lock(lock); line_pause(&turns))
        if (deadline_passed(deadline))
            return ETIMEDOUT;
    return 0;
}
