/*
 * A wait word, with setpark, park and unpark. Only one thread ever sleeps on a given word.
 *
 *   state     set by            means
 *   EMPTY     its thread        no permit
 *   ASLEEP    its thread        no permit, and the thread is in the kernel or on its way there
 *   PERMIT    any thread        a permit
 *
 * Each thread has one word for the application (park.c), and one in each wait that it is in the
 * middle of (waitq.h). So a wait inside a lock cannot disturb the application's permit, a signal
 * handler's wait cannot disturb the one that it interrupted, and a waker is done with the waiter's
 * memory after a single write, which matters because the waiter may exit at once.
 */
#ifndef CONCLOCK_WAIT_PARKER_H
#define CONCLOCK_WAIT_PARKER_H

#include "sys/futex.h"

enum {
    PARKER_EMPTY,
    PARKER_ASLEEP,
    PARKER_PERMIT,
};

struct parker {
    _Atomic uint32_t state;
};

/* Discards any permit. Acquires from that permit's unpark, so that what it announced is seen. */
static inline void parker_setpark(struct parker *parker)
{
    atom_exchange(&parker->state, PARKER_EMPTY, SEQ_CST);
}

static inline bool parker_has_permit(const struct parker *parker)
{
    return atom_load(&parker->state, ACQUIRE) == PARKER_PERMIT;
}

/* Only a hint: the thread may fall asleep at any moment. */
static inline bool parker_is_asleep(const struct parker *parker)
{
    return atom_load(&parker->state, RELAXED) == PARKER_ASLEEP;
}

/*
 * Sleeps until there is a permit (FUTEX_RETURNED), which stays until the next setpark; or until the
 * deadline, or for about `bound` nanoseconds.
 */
enum futex_outcome parker_park_bounded(struct parker *parker, const struct deadline *deadline,
                                       uint64_t bound) INTERNAL(parker_park_bounded);

/* Sleeps until there is a permit (true) or until the deadline (false). */
static inline bool parker_park(struct parker *parker, const struct deadline *deadline)
{
    return parker_park_bounded(parker, deadline, UNBOUNDED) == FUTEX_RETURNED;
}

/* The same, as a cancellation point. The caller has pushed a clean-up routine. */
bool parker_park_cancellable(struct parker *parker, const struct deadline *deadline)
    INTERNAL(parker_park_cancellable);

/* The first half of an unpark, and its last access. Says whether parker_wake() must follow. */
static inline bool parker_permit(struct parker *parker)
{
    return atom_exchange(&parker->state, PARKER_PERMIT, SEQ_CST) == PARKER_ASLEEP;
}

static inline void parker_wake(struct parker *parker)
{
    futex_wake(&parker->state);
}

static inline void parker_unpark(struct parker *parker)
{
    if (parker_permit(parker))
        parker_wake(parker);
}

#endif
