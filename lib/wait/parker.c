#include "wait/parker.h"

#include "sys/interrupt.h"

enum futex_outcome parker_park_bounded(struct parker *parker, const struct deadline *deadline,
                                       uint64_t bound)
{
    for (;;) {
        uint32_t state = PARKER_EMPTY;

        if (!atom_cas(&parker->state, &state, PARKER_ASLEEP, ACQUIRE, ACQUIRE) &&
            state == PARKER_PERMIT)
            return FUTEX_RETURNED;

        const enum futex_outcome outcome =
            futex_wait(&parker->state, PARKER_ASLEEP, deadline, bound);

        if (parker_has_permit(parker))
            return FUTEX_RETURNED;
        if (outcome != FUTEX_RETURNED)
            return outcome;
        /* A stream of signals would restart a bounded sleep for ever, so each one ends it. */
        if (bound != UNBOUNDED)
            return FUTEX_BOUND_REACHED;
    }
}

bool parker_park_cancellable(struct parker *parker, const struct deadline *deadline)
{
    if (parker_has_permit(parker)) {
        pthread_testcancel();
        return true;
    }

    const int type = cancel_allow();
    const bool permitted = parker_park(parker, deadline);

    cancel_restore(type);
    return permitted;
}
