#include "lock/yield.h"

#include "sys/cpu.h"

int yield_wait(struct yield *lock, const struct deadline *deadline)
{
    do {
        if (deadline_passed(deadline))
            return ETIMEDOUT;
        cpu_yield();
    } while (yield_is_held(lock) || !yield_try_lock(lock));
    return 0;
}
