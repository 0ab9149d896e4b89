#include "lock/ticket.h"

void ticket_forget_waiters(struct ticket *lock)
{
    if (!line_begin_adoption(&lock->owner))
        return;
    if (ticket_is_held(lock))
        atom_store(&lock->next, atom_load(&lock->serving, RELAXED) + 1, RELAXED);
    line_end_adoption(&lock->owner);
}

void ticket_wait(const struct ticket *lock, uint32_t number)
{
    for (uint32_t turns = 0; atom_load(&lock->serving, ACQUIRE) != number;)
        line_pause(&turns);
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
