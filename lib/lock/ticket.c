#include "lock/ticket.h"

#include "sys/interrupt.h"

struct place {
    struct ticket *lock;
    uint32_t number;
};

void ticket_forget_waiters(struct ticket *lock)
{
    if (!line_begin_adoption(&lock->owner))
        return;
    if (ticket_is_held(lock))
        atom_store(&lock->next, atom_load(&lock->serving, RELAXED) + 1, RELAXED);
    line_end_adoption(&lock->owner);
}

/* A waiter that is cancelled stays until it can give its number back, or pass its turn on. */
static void abandon(void *argument)
{
    const struct place *const place = argument;
    struct ticket *const lock = place->lock;

    for (uint32_t turns = 0; atom_load(&lock->serving, ACQUIRE) != place->number;) {
        uint32_t next = place->number + 1;

        if (atom_cas(&lock->next, &next, place->number, RELAXED, RELAXED))
            return;
        line_pause(&turns);
    }
    ticket_unlock(lock);
}

void ticket_wait(struct ticket *lock, uint32_t number)
{
    struct place place = {lock, number};
    struct cleanup cleanup;

    cleanup_push(&cleanup, abandon, &place);
    for (uint32_t turns = 0; atom_load(&lock->serving, ACQUIRE) != number;)
        line_pause(&turns);
    cleanup_pop(&cleanup);
}

int ticket_lock_until(struct ticket *lock, const struct deadline *deadline)
{
    if (deadline == NULL) {
        ticket_lock(lock);
        return 0;
    }
    for (uint32_t turns = 0; ticket_is_held(lock) || !ticket_try_lock(lock); line_pause(&turns))
        if (deadline_passed(deadline))
            return ETIMEDOUT;
    return 0;
}
