/*
 * The list behind the wait queue. The object holds one pointer, to the newest node, and a thread
 * that joins links its own node to that one. The links in the other direction, and the pointer to
 * the front, are filled in later by the guard's holder, once for each node.
 */
#include "wait/waitq.h"

#include "sys/priority.h"
#include "sys/thread.h"
#include "wait/backoff.h"

void waiter_init(struct waiter *waiter)
{
    /* In this order, so that a clean-up never finds a reused node CLAIMED and without a permit. */
    atomic_init(&waiter->fate, WAITER_WAITING);
    atomic_signal_fence(SEQ_CST);
    atomic_init(&waiter->parker.state, PARKER_EMPTY);
    waiter->priority = 0;
    waiter->generation = 0;
}

void waitq_join(struct waitq *queue, struct waiter *waiter)
{
    struct backoff backoff = {0};

    while (UNLIKELY(!waitq_adopt(queue)))
        backoff_wait(&backoff, NULL);

    struct waiter *newest = atom_load(&queue->newest, RELAXED);

    waiter->generation = fork_generation();
    waiter->newer = NULL;
    do {
        waiter->older = newest;
        waiter->oldest = newest == NULL ? waiter : NULL;
    } while (!atom_cas_weak(&queue->newest, &newest, waiter, SEQ_CST, RELAXED));
}

/* Completes the links of those who have joined since the last call, and returns the newest. */
static struct waiter *link_arrivals(struct waitq *queue)
{
    struct waiter *const newest = atom_load(&queue->newest, SEQ_CST);
    struct waiter *node = newest;

    if (newest == NULL || newest->oldest != NULL)
        return newest;
    for (; node->oldest == NULL; node = node->older)
        node->older->newer = node;
    newest->oldest = node->oldest;
    return newest;
}

struct waiter *waitq_oldest(struct waitq *queue)
{
    const struct waiter *const newest = link_arrivals(queue);

    return newest != NULL ? newest->oldest : NULL;
}

struct waiter *waitq_most_urgent(struct waitq *queue)
{
    const bool compare = priority_matters();
    struct waiter *best = NULL;

    for (struct waiter *node = waitq_oldest(queue); node != NULL; node = node->newer) {
        if (atom_load(&node->fate, RELAXED) != WAITER_WAITING)
            continue;
        if (!compare)
            return node;
        if (best == NULL || node->priority > best->priority)
            best = node;
    }
    return best;
}

bool waitq_contains(struct waitq *queue, const struct waiter *waiter)
{
    const struct waiter *node = waitq_oldest(queue);

    while (node != NULL && node != waiter)
        node = node->newer;
    return node != NULL;
}

void waitq_remove(struct waitq *queue, struct waiter *waiter)
{
    if (UNLIKELY(waiter->generation != fork_generation()))
        return;

    struct waiter *newest = link_arrivals(queue);
    struct waiter *const older = waiter->older;

    if (newest == waiter) {
        if (atom_cas(&queue->newest, &newest, older, SEQ_CST, RELAXED)) {
            if (older != NULL) {
                older->newer = NULL;
                older->oldest = waiter->oldest;
            }
            return;
        }
        newest = link_arrivals(queue);
    }
    waiter->newer->older = older;
    if (older != NULL)
        older->newer = waiter->newer;
    else
        newest->oldest = waiter->newer;
}

bool waitq_claim(struct waitq *queue, struct waiter *waiter, struct wake_list *list)
{
    uint32_t fate = WAITER_WAITING;

    if (!atom_cas(&waiter->fate, &fate, WAITER_CLAIMED, RELAXED, RELAXED))
        return false;
    waitq_remove(queue, waiter);
    wake_list_add(list, waiter);
    return true;
}

bool waitq_claim_oldest(struct waitq *queue, struct wake_list *list)
{
    for (struct waiter *node = waitq_oldest(queue); node != NULL; node = node->newer)
        if (waitq_claim(queue, node, list))
            return true;
    return false;
}

void waitq_claim_all(struct waitq *queue, struct wake_list *list)
{
    for (struct waiter *node = waitq_oldest(queue); node != NULL; node = node->newer)
        waitq_claim(queue, node, list);
}

void wake_list_add(struct wake_list *list, struct waiter *waiter)
{
    waiter->next_to_wake = NULL;
    wake_list_append(list, &(struct wake_list){waiter, waiter});
}

void wake_list_append(struct wake_list *list, const struct wake_list *more)
{
    if (more->first == NULL)
        return;
    if (list->last != NULL)
        list->last->next_to_wake = more->first;
    else
        list->first = more->first;
    list->last = more->last;
}

void wake_list_wake(const struct wake_list *list)
{
    for (struct waiter *waiter = list->first; waiter != NULL;) {
        /* Read first: the node is gone once it has its permit. */
        struct waiter *const next = waiter->next_to_wake;

        parker_unpark(&waiter->parker);
        waiter = next;
    }
}

bool waiter_give_up(struct waiter *waiter)
{
    uint32_t fate = WAITER_WAITING;

    if (atom_cas(&waiter->fate, &fate, WAITER_LEAVING, RELAXED, RELAXED))
        return true;
    parker_park(&waiter->parker, NULL);
    return false;
}
