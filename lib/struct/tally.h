/*
 * The sloppy count behind conclock_sloppy_t, which also counts a table's entries.
 *
 * A CPU's local count is the difference of two totals that are never reset: what has been added
 * there, and how much of that has been moved to the global count. The exact sum needs only the
 * first, so it takes no lock and cannot catch an amount on its way from one count to the other.
 * All arithmetic wraps.
 */
#ifndef CONCLOCK_STRUCT_TALLY_H
#define CONCLOCK_STRUCT_TALLY_H

#include "lock/twophase.h"
#include "sys/percpu.h"

struct tally_local {
    CACHE_ALIGNED _Atomic uint64_t added;
    /* Changed under the lock, and only once the global count has the amount. */
    _Atomic uint64_t moved;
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

/* The slow halves of tally_add(), with its result. */
bool tally_add_slow(struct tally *tally, uint64_t amount) INTERNAL(tally_add_slow);
bool tally_move(struct tally *tally, struct tally_local *local) INTERNAL(tally_move);

static inline uint64_t tally_read(const struct tally *tally)
{
    return atom_load(&tally->global, RELAXED);
}

static inline bool tally_is_due(const struct tally *tally, uint64_t count)
{
    const uint64_t slack = atom_load(&tally->slack, RELAXED);

    return count + slack > 2 * slack;
}

/* Follows an addition to a local count. */
static inline bool tally_settle(struct tally *tally, struct tally_local *local)
{
    const uint64_t count = atom_load(&local->added, SEQ_CST) - atom_load(&local->moved, SEQ_CST);

    return UNLIKELY(tally_is_due(tally, count)) && tally_move(tally, local);
}

/* Returns the local count that took the amount without an atomic instruction, or null. */
static ALWAYS_INLINE struct tally_local *tally_try_restartable(struct tally *tally, uint64_t amount)
{
    struct tally_local *const locals = atom_load(&tally->locals, ACQUIRE);

    if (UNLIKELY(locals == NULL || !percpu_restartable()))
        return NULL;

    const uint32_t cpu = percpu_number();

    return LIKELY(cpu < tally->cpus && percpu_add(cpu, &locals[cpu].added, amount)) ? &locals[cpu]
                                                                                    : NULL;
}

/* Says whether the global count may have changed. */
static ALWAYS_INLINE bool tally_add(struct tally *tally, uint64_t amount)
{
    struct tally_local *const local = tally_try_restartable(tally, amount);

    return LIKELY(local != NULL) ? tally_settle(tally, local) : tally_add_slow(tally, amount);
}

#endif
