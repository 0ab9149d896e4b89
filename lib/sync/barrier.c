/*
 * The barrier: the wait queue, whose `flags` count this round's arrivals under the guard.
 *
 * The last to arrive takes the others out of the queue and resets the count before it wakes any.
 * So rounds cannot mix, and nobody touches the barrier after the first of them has returned.
 */
#include "base/annotate.h"
#include "wait/sleep.h"

#include <conclock/barrier.h>
#include <limits.h>
#include <string.h>

struct barrier {
    struct waitq queue;
    /* Zero if not initialised. */
    uint32_t count;
};

ASSERT_FITS(struct barrier, conclock_barrier_t);

int conclock_barrier_init(conclock_barrier_t *barrier, const conclock_barrierattr_t *attributes,
                          unsigned int count)
{
    int sharing = PTHREAD_PROCESS_PRIVATE;

    if (count == 0 || count > INT_MAX)
        return EINVAL;
    if (attributes != NULL)
        pthread_barrierattr_getpshared(attributes, &sharing);
    if (sharing != PTHREAD_PROCESS_PRIVATE)
        return ENOTSUP;
    memset(barrier, 0, sizeof *barrier);
    ((struct barrier *)barrier)->count = count;
    return 0;
}

int conclock_barrier_destroy(conclock_barrier_t *barrier)
{
    struct barrier *const self = (struct barrier *)barrier;
    struct shield shield;

    waitq_guard(&self->queue, &shield);

    const bool idle = waitq_is_empty(&self->queue);

    if (idle)
        self->count = 0;
    waitq_unguard(&self->queue, &shield);
    return idle ? 0 : EBUSY;
}

static int arrive(struct barrier *barrier)
{
    static const struct sleep_rules rules = {.unguard = waitq_unguard, .spins_first = true};
    struct waitq *const queue = &barrier->queue;
    struct wake_list others = {NULL, NULL};
    struct shield shield;

    waitq_guard(queue, &shield);

    const uint32_t arrivals = atom_load(&queue->flags, RELAXED) + 1;

    atom_store(&queue->flags, arrivals % barrier->count, RELAXED);
    if (arrivals < barrier->count)
        return sleep_in_queue(queue, &shield, &rules, NULL);
    waitq_claim_all(queue, &others);
    waitq_unguard(queue, &shield);
    wake_list_wake(&others);
    return CONCLOCK_BARRIER_SERIAL_THREAD;
}

int conclock_barrier_wait(conclock_barrier_t *barrier)
{
    /*
     * ThreadSanitizer forgets what was released to an address when that is freed, and a barrier may
     * be freed before its slower waiters have acquired from it. This address is never freed.
     */
    static const char every_barrier;

    if (((struct barrier *)barrier)->count == 0)
        return EINVAL;
    annotate_release(&every_barrier);

    const int result = arrive((struct barrier *)barrier);

    annotate_acquire(&every_barrier);
    return result;
}
