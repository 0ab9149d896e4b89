#include "lock/qlock.h"

#include "wait/sleep.h"

static void pass_on(struct waitq *queue)
{
    qlock_unlock(CONTAINER_OF(queue, struct qlock, queue));
}

/* With the guard: takes a free lock (true), or makes its holder come to the queue (false). */
static bool take_or_announce(struct qlock *lock)
{
    uint32_t flags = atom_load(&lock->queue.flags, RELAXED);

    while (!atom_cas_weak(&lock->queue.flags, &flags,
                          flags == 0 ? QLOCK_HELD : QLOCK_HELD | QLOCK_QUEUED, ACQUIRE, RELAXED))
        continue;
    return flags == 0;
}

int qlock_wait(struct qlock *lock, const struct deadline *deadline)
{
    static const struct sleep_rules rules = {.unguard = waitq_unguard, .pass_on = pass_on};
    struct shield shield;

    /* A waiter that a signal stopped with the guard would keep the holder from unlocking. */
    waitq_guard_unstoppably(&lock->queue, &shield);
    if (take_or_announce(lock)) {
        waitq_unguard(&lock->queue, &shield);
        return 0;
    }
    /* To be woken is to hold the lock. */
    return sleep_in_queue(&lock->queue, &shield, &rules, deadline);
}

bool qlock_hand_off(struct qlock *lock)
{
    struct wake_list heir = {NULL, NULL};
    struct shield shield;

    waitq_guard(&lock->queue, &shield);

    const bool found = waitq_claim_oldest(&lock->queue, &heir);

    if (!found || waitq_is_empty(&lock->queue))
        atom_and(&lock->queue.flags, ~QLOCK_QUEUED, RELAXED);
    waitq_unguard(&lock->queue, &shield);
    wake_list_wake(&heir);
    return found;
}
