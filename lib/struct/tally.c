#include "struct/tally.h"

#include "sys/memory.h"

/* Fewer lets chance interruptions skip the local count; unbounded traps a single-stepped thread. */
#define MOST_RESTARTS 4

void tally_init(struct tally *tally)
{
    tally->cpus = percpu_count();
}

void tally_destroy(struct tally *tally)
{
    memory_free(atom_load(&tally->locals, RELAXED));
}

bool tally_spread(struct tally *tally, uint64_t threshold)
{
    struct tally_local *installed = atom_load(&tally->locals, RELAXED);

    if (atom_load(&tally->slack, RELAXED) != threshold - 1)
        atom_store(&tally->slack, threshold - 1, RELAXED);
    if (installed != NULL)
        return true;

    struct tally_local *const locals =
        memory_allocate_zeroed(tally->cpus * sizeof *locals, CACHE_LINE);

    if (locals != NULL && !atom_cas(&tally->locals, &installed, locals, RELEASE, RELAXED))
        memory_free(locals);
    return locals != NULL;
}

uint64_t tally_sum(const struct tally *tally)
{
    const struct tally_local *const locals = atom_load(&tally->locals, ACQUIRE);
    uint64_t sum = atom_load(&tally->direct, RELAXED);

    for (uint32_t cpu = 0; locals != NULL && cpu < tally->cpus; cpu++)
        sum += atom_load(&locals[cpu].added, RELAXED);
    return sum;
}

/*
 * Others who find the count due wait at the lock, so a mover that is preempted does not let the
 * error grow. It looks again after moving, because an amount of the opposite sign may have been
 * judged against the old `moved`.
 */
bool tally_move(struct tally *tally, struct tally_local *local)
{
    twophase_lock(&local->lock);
    for (uint64_t moved = atom_load(&local->moved, RELAXED);;) {
        const uint64_t count = atom_load(&local->added, SEQ_CST) - moved;

        if (!tally_is_due(tally, count))
            break;
        moved += count;
        atom_add(&tally->global, count, RELAXED);
        atom_store(&local->moved, moved, SEQ_CST);
    }
    twophase_unlock(&local->lock);
    return true;
}

bool tally_add_slow(struct tally *tally, uint64_t amount)
{
    struct tally_local *const locals = atom_load(&tally->locals, ACQUIRE);

    if (locals != NULL && !percpu_restartable()) {
        struct tally_local *const local = &locals[percpu_current()];

        atom_add(&local->added, amount, SEQ_CST);
        return tally_settle(tally, local);
    }
    for (uint32_t restarts = 0; locals != NULL && restarts < MOST_RESTARTS; restarts++) {
        struct tally_local *const local = tally_try_restartable(tally, amount);

        if (local != NULL)
            return tally_settle(tally, local);
    }

    /* No local count is this thread's to change: another CPU's is being changed without atomics. */
    atom_add(&tally->direct, amount, RELAXED);
    atom_add(&tally->global, amount, RELAXED);
    return true;
}
