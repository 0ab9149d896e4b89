#include "wait/backoff.h"

#include "sys/cpu.h"
#include "sys/futex.h"

/* A round is at most 2^this pauses. More wastes a freed lock; fewer crowds its cache line. */
#define LONGEST_ROUND 6U
/* Rounds before backoff_wait() sleeps, about 4 us: past that, the other thread is not running. */
#define SPIN_ROUNDS 8U
/* Nanoseconds. Shorter is lost in the kernel's timer slack; longer delays the common case. */
#define FIRST_NAP (20 * MICROSECOND)
/* Up to 10 ms. Fewer burns CPU behind a stopped thread; more is slow to see it continue. */
#define NAP_DOUBLINGS 9U
/* Nanoseconds: no machine pauses and reads the clock faster. */
#define SHORTEST_TURN 8U
/* Failures that change nothing. Fewer lets one preempted holder stop good spins; more wastes bad.
 */
#define FORGIVEN_FAILURES 3U
/* One wait in 64 still spins. Higher is slow to notice a change; lower wastes more spins. */
#define MOST_FAILURES (FORGIVEN_FAILURES + 6U)

static uint32_t at_most(uint32_t value, uint32_t limit)
{
    return value < limit ? value : limit;
}

void backoff_spin(struct backoff *backoff)
{
    for (uint32_t pauses = 1U << at_most(backoff->rounds, LONGEST_ROUND); pauses > 0; pauses--)
        cpu_relax();
    backoff->rounds = at_most(backoff->rounds + 1, SPIN_ROUNDS);
}

bool backoff_wait(struct backoff *backoff, const struct deadline *deadline)
{
    if (backoff->rounds < SPIN_ROUNDS) {
        if (!cpu_is_alone()) {
            backoff_spin(backoff);
            return true;
        }
        backoff->rounds = SPIN_ROUNDS;
    }

    const uint64_t nap = FIRST_NAP << (backoff->rounds - SPIN_ROUNDS);
    _Atomic uint32_t never_woken = 0;

    backoff->rounds = at_most(backoff->rounds + 1, SPIN_ROUNDS + NAP_DOUBLINGS);
    return futex_wait(&never_woken, 0, deadline, nap) != FUTEX_DEADLINE_PASSED;
}

bool spin_continue(struct spin *spin, uint64_t span)
{
    const uint64_t now = clock_now();

    if (spin->turns++ == 0)
        spin->start = now;
    /* Turns are counted too, in case the clock is coarse, or a sandbox refuses to read it. */
    if (now - spin->start >= span || spin->turns > span / SHORTEST_TURN)
        return false;
    cpu_relax();
    return true;
}

bool spin_is_promising(const struct spin_history *history)
{
    /* Not a counter, which would fall into step with a thread that takes turns on two objects. */
    static THREAD_LOCAL uint32_t dice;
    const uint32_t failures = at_most(atom_load(&history->failures, RELAXED), MOST_FAILURES);

    if (cpu_is_alone())
        return false;
    dice = dice * 1664525U + 1013904223U;
    return failures <= FORGIVEN_FAILURES ||
           (dice >> 24) % (1U << (failures - FORGIVEN_FAILURES)) == 0;
}

void spin_record(struct spin_history *history, bool paid)
{
    const uint32_t before = atom_load(&history->failures, RELAXED);
    const uint32_t after = paid ? before / 2 : at_most(before + 1, MOST_FAILURES);

    if (after != before)
        atom_store(&history->failures, (uint8_t)after, RELAXED);
}
