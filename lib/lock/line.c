#include "lock/line.h"

#include "wait/backoff.h"

bool line_begin_adoption(struct line_owner *owner)
{
    const uint32_t adopting = fork_generation() * 2 + 1;

    for (struct backoff backoff = {0};; backoff_wait(&backoff, NULL)) {
        uint32_t stamp = atom_load(&owner->stamp, ACQUIRE);

        if (stamp == adopting - 1)
            return false;
        if (stamp != adopting && atom_cas(&owner->stamp, &stamp, adopting, ACQUIRE, RELAXED))
            return true;
    }
}
