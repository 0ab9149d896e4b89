#include "lock/flag.h"

#include "wait/backoff.h"

int flag_spin(struct flag *flag, bool (*take)(struct flag *), const struct deadline *deadline)
{
    struct backoff backoff = {0};

    /* Look before writing: waiters can share the cache line, where each write would steal it. */
    do {
        if (deadline_passed(deadline))
            return ETIMEDOUT;
        backoff_spin(&backoff);
    } while (flag_is_set(flag) || !take(flag));
    return 0;
}
