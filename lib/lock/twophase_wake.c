/*
 * The two-phase lock's waking half. Every decision is made under the guard while the lock is still
 * held; only the system calls come after the release.
 */
#include "lock/twophase_queue.h"
#include "sys/priority.h"

/*
 * An heir that has not come back after this long is passed over. Less wakes crowds on a busy
 * machine; more leaves newcomers to their timers behind a stopped thread.
 */
#define HEIR_LIFE MILLISECOND

#define WAITER_DEFERRED WAITER_OTHER_FATES

/* What is left to do once the object must not be touched any more. */
struct wakes {
    struct wake_list deferred;
    /* Has its permit already, and may be gone: only its address is used. */
    struct parker *sleeper;
};

static void perform(const struct wakes *wakes)
{
    if (wakes->sleeper != NULL)
        parker_wake(wakes->sleeper);
    wake_list_wake(&wakes->deferred);
}

/* Deferred wake-ups joined during the present hold, so they are near the back. */
static void collect_deferred(struct waitq *queue, uint32_t count, struct wake_list *list)
{
    struct waiter *node = atom_load(&queue->newest, ACQUIRE);

    waitq_oldest(queue);
    while (atom_load(&node->fate, RELAXED) != WAITER_DEFERRED || --count > 0)
        node = node->older;
    for (; node != NULL; node = node->newer) {
        if (atom_load(&node->fate, RELAXED) == WAITER_DEFERRED) {
            waitq_remove(queue, node);
            wake_list_append(list, &CONTAINER_OF(node, struct deferred_wake, waiter)->list);
        }
    }
}

/* The first sleeper of the highest priority; null if there is none, or it has an heir before it. */
static struct contender *find_heir(struct waitq *queue, uint64_t now)
{
    struct contender *best = NULL;
    bool best_is_awake = false;

    for (struct waiter *node = waitq_oldest(queue); node != NULL; node = node->newer) {
        struct contender *const candidate = CONTAINER_OF(node, struct contender, waiter);
        const bool awake = parker_has_permit(&node->parker);

        if (awake && now - candidate->woken > HEIR_LIFE)
            continue;
        if (best == NULL || node->priority > best->waiter.priority) {
            best = candidate;
            best_is_awake = awake;
        }
        if (!priority_matters())
            break;
    }
    return best_is_awake ? NULL : best;
}

/* Lowers WAKE and sees that there is an heir. Returns the word to release the lock with. */
static uint32_t serve_queue(struct twophase *lock, struct wakes *wakes)
{
    /* Acquires from each waiter's raising of WAKE, which follows its joining and its setpark. */
    const uint32_t deferred = atom_exchange(&lock->queue.flags, 0, SEQ_CST) / ONE_DEFERRED;

    if (deferred > 0)
        collect_deferred(&lock->queue, deferred, &wakes->deferred);
    if (waitq_is_empty(&lock->queue))
        return TWOPHASE_FREE;

    const uint64_t now = clock_now();
    struct contender *const heir = find_heir(&lock->queue, now);

    if (heir == NULL)
        return TWOPHASE_FREE;
    /* A spinner that died or was forked away would leave this set for good. */
    atom_store(&lock->has_spinner, false, RELAXED);
    if (heir->due == 0)
        heir->due = now + PATIENCE;
    heir->woken = now;

    const bool overdue = now >= heir->due;

    if (overdue)
        atom_store(&heir->may_take_offers, true, RELAXED);
    if (parker_permit(&heir->waiter.parker)) {
        if (wakes->sleeper != NULL)
            parker_wake(wakes->sleeper);
        wakes->sleeper = &heir->waiter.parker;
    }
    return overdue ? offer_made_at(now) : TWOPHASE_FREE;
}

static void unguard(struct twophase *lock, const struct shield *shield, struct wakes *wakes)
{
    while (!waitq_try_unguard(&lock->queue, shield))
        serve_queue(lock, wakes);
}

void twophase_unguard(struct twophase *lock, const struct shield *shield, bool choose_heir)
{
    struct wakes wakes = {0};

    if (choose_heir)
        serve_queue(lock, &wakes);
    unguard(lock, NULL, &wakes);
    perform(&wakes);
    shield_lower(shield);
}

/* Changes *next only to make an offer. */
static void serve_or_delegate(struct twophase *lock, struct wakes *wakes, uint32_t *next)
{
    struct shield shield;

    if (waitq_guard_or_delegate(&lock->queue, &shield)) {
        const uint32_t offer = serve_queue(lock, wakes);

        if (offer != TWOPHASE_FREE)
            *next = offer;
        unguard(lock, &shield, wakes);
    }
}

void twophase_unlock_slow(struct twophase *lock)
{
    uint32_t next = TWOPHASE_FREE;

    for (bool released = false; !released;) {
        struct wakes wakes = {0};

        serve_or_delegate(lock, &wakes, &next);
        /*
         * That may have outlasted the watch of a waiter that raised WAKE meanwhile. Only once more,
         * or real-time waiters that keep raising it could keep this thread from ever releasing.
         */
        if (atom_load(&lock->queue.flags, RELAXED) != 0)
            serve_or_delegate(lock, &wakes, &next);
        released = twophase_release(lock, next);
        perform(&wakes);
    }
}

bool twophase_defer_wake(struct twophase *lock, const _Atomic uint32_t *owner,
                         struct deferred_wake *wake)
{
    const uint32_t caller = thread_id();
    struct shield shield;

    if (atom_load(owner, RELAXED) != caller || !waitq_guard_or_delegate(&lock->queue, &shield))
        return false;

    /* Again, under the guard, which orders this against an unlock by another thread. */
    const bool owned = atom_load(owner, RELAXED) == caller;

    if (owned) {
        waiter_init(&wake->waiter);
        atom_store(&wake->waiter.fate, WAITER_DEFERRED, RELAXED);
        waitq_join(&lock->queue, &wake->waiter);
        atom_add(&lock->queue.flags, ONE_DEFERRED, RELAXED);
    }
    twophase_unguard(lock, &shield, false);
    return owned;
}
