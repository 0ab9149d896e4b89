#include "struct/tally.h"

#include "sys/memory.h"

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
        sum += atom_load(&locals[cpu].cell.value, RELAXED);
    return sum;
}

static bool is_due(const struct tally *tally, uint64_t count)
{
    const uint64_t slack = atom_load(&tally->slack, RELAXED);

    return count + slack > 2 * slack;
}

static void close_local(struct tally_local *local)
{
    twophase_lock(&local->lock);
    atom_store(&local->cell.closed, 1, SEQ_CST);
}

static void reopen_local(struct tally_local *local)
{
    atom_store(&local->cell.closed, 0, RELEASE);
    twophase_unlock(&local->lock);
}

/* Moves a closed count if it is due, reopens it, and says whether it was. */
static bool settle(struct tally *tally, struct tally_local *local)
{
    const uint64_t added = atom_load(&local->cell.value, SEQ_CST);
    const uint64_t count = added - atom_load(&local->cell.origin, RELAXED);
    const bool due = is_due(tally, count);

    if (due) {
        atom_add(&tally->global, count, RELAXED);
        atom_store(&local->cell.origin, added, RELEASE);
    }
    reopen_local(local);
    return due;
}

static bool add_to_global(struct tally *tally, uint64_t amount)
{
    atom_add(&tally->direct, amount, RELAXED);
    atom_add(&tally->global, amount, RELAXED);
    return true;
}

/* Either a mover sees this amount, or this sees that the count is closed or has been moved. */
static bool add_atomically(struct tally *tally, struct tally_local *local, uint64_t amount)
{
    const uint64_t added = atom_add(&local->cell.value, amount, SEQ_CST) + amount;

    if (LIKELY(atom_load(&local->cell.closed, SEQ_CST) == 0 &&
               !is_due(tally, added - atom_load(&local->cell.origin, ACQUIRE))))
        return false;
    close_local(local);
    return settle(tally, local);
}

/* For an amount that percpu_add() did not take. */
static bool add_while_closed(struct tally *tally, struct tally_local *locals, uint64_t amount)
{
    const uint32_t cpu = percpu_number();

    if (cpu >= tally->cpus)
        return add_to_global(tally, amount);

    struct tally_local *const local = &locals[cpu];

    close_local(local);
    /* From another CPU there is no telling whether an addition is half done on that one. */
    if (UNLIKELY(percpu_number() != cpu)) {
        reopen_local(local);
        return add_to_global(tally, amount);
    }
    atom_store(&local->cell.value, atom_load(&local->cell.value, RELAXED) + amount, RELAXED);
    return settle(tally, local);
}

bool tally_add_slow(struct tally *tally, uint64_t amount)
{
    struct tally_local *const locals = atom_load(&tally->locals, ACQUIRE);

    if (locals == NULL)
        return add_to_global(tally, amount);
    return percpu_restartable() ? add_while_closed(tally, locals, amount)
                                : add_atomically(tally, &locals[percpu_current()], amount);
}
