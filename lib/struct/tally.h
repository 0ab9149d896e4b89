/*
 * The sloppy count behind conclock_sloppy_t, which also counts a table's entries.
 *
 * A CPU's local count is the difference of two totals that are never reset: what has been added
 * there, and how much of that has been moved to the global count. The exact sum needs only the
 * first, so it takes no lock and cannot catch an amount on its way from one count to the other.
 * All arithmetic wraps.
 *
 * A local count is closed while it is being moved, and an add that finds it so waits at its lock.
 * So no add returns having judged the count by a total that is about to change, and a mover that is
 * preempted or migrated does not let the error grow.
 */
#ifndef CONCLOCK_STRUCT_TALLY_H
#define CONCLOCK_STRUCT_TALLY_H

#include "lock/twophase.h"
#include "sys/percpu.h"

struct tally_local {
    /* Its value is what has been added, and its origin what has been moved. */
    CACHE_ALIGNED struct percpu_cell cell;
    struct twophase lock;
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): what is only read has its own line. */
struct tally {
    /* Null until tally_spread(). Until then, every amount goes straight to the global count. */
    _Atomic(struct tally_local *) locals;
    /* The threshold less one: the most that a local count keeps, in either direction. */
    _Atomic uint64_t slack;
    uint32_t cpus;

    CACHE_ALIGNED _Atomic uint64_t global;
    /* The part of the global count that passed through no local one. */
    _Atomic uint64_t direct;
};

/* Prepares a zeroed tally. */
void tally_init(struct tally *tally) INTERNAL(tally_init);
void tally_destroy(struct tally *tally) INTERNAL(tally_destroy);

/* Sets the threshold and makes sure of the local counts, or returns false. May overlap with use. */
bool tally_spread(struct tally *tally, uint64_t threshold) INTERNAL(tally_spread);

uint64_t tally_sum(const struct tally *tally) INTERNAL(tally_sum);

bool tally_add_slow(struct tally *tally, uint64_t amount) INTERNAL(tally_add_slow);

static inline uint64_t tally_read(const struct tally *tally)
{
    return atom_load(&tally->global, RELAXED);
}

/* Says whether the global count may have changed. */
static ALWAYS_INLINE bool tally_add(struct tally *tally, uint64_t amount)
{
    struct tally_local *const locals = atom_load(&tally->locals, ACQUIRE);

    if (LIKELY(locals != NULL && percpu_restartable())) {
        const uint32_t cpu = percpu_number();

        if (LIKELY(cpu < tally->cpus &&
                   percpu_add(cpu, &locals[cpu].cell, amount, atom_load(&tally->slack, RELAXED))))
            return false;
    }
    return tally_add_slow(tally, amount);
}

#endif
