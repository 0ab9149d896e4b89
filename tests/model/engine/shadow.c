/*
 * Happens-before. Each word remembers the accesses that a later one could race with: two race if
 * they overlap, one writes, one is plain, and the memory orders that the source declares do not put
 * the first before the second. So a release that is too weak is caught even on x86.
 */
#include "engine.h"

#include <stddef.h>
#include <string.h>

#define INDEX_SIZE (1 << 18)
#define MOST_CELLS (INDEX_SIZE / 2)

static struct cell *index_of_cells[INDEX_SIZE];
static struct cell cells[MOST_CELLS];
static int cell_count;

void clock_join(struct clock *into, const struct clock *from)
{
    for (int id = 0; id < MOST_CHECKED_THREADS; id++)
        into->epoch[id] = from->epoch[id] > into->epoch[id] ? from->epoch[id] : into->epoch[id];
}

static struct cell **find(uintptr_t word)
{
    size_t slot = (word * UINT64_C(0x9e3779b97f4a7c15)) >> 46;

    while (index_of_cells[slot] != NULL && index_of_cells[slot]->word != word)
        slot = (slot + 1) % INDEX_SIZE;
    return &index_of_cells[slot];
}

struct cell *shadow_cell(uintptr_t address)
{
    struct cell **const slot = find(address / 8);

    if (*slot == NULL) {
        if (cell_count == MOST_CELLS)
            model_fail("the run touches too much memory");
        *slot = &cells[cell_count++];
        (*slot)->word = address / 8;
    }

    struct cell *const cell = *slot;

    if (cell->run != run.number) {
        memset(&cell->run, 0, offsetof(struct cell, accesses) - offsetof(struct cell, run));
        cell->run = run.number;
    }
    return cell;
}

bool shadow_contest(struct cell *cell, bool writes)
{
    if (cell->contested || !run.concurrent)
        return cell->contested;
    cell->users |= 1U << run.self->id;
    cell->written |= writes;
    if (cell->written && (cell->users & (cell->users - 1)) != 0) {
        cell->contested = true;
        search_widen();
    }
    return cell->contested;
}

void shadow_observe(struct cell *cell, bool writes)
{
    run.self->history = mix(run.self->history, cell->version);
    if (writes)
        cell->version = run.self->history;
}

const char *shadow_name_site(const void *site, bool atomic)
{
    return atomic ? site : subject_name_code(site);
}

static bool happened_before(const struct access *access)
{
    return access->epoch <= run.self->clock.epoch[access->thread];
}

static const char *verb(const struct access *access)
{
    return access->writes ? "write" : "read";
}

void shadow_access(struct cell *cell, uintptr_t address, size_t size, bool writes, bool atomic,
                   const void *site)
{
    const int id = run.self->id;
    const struct access fresh = {
        .site = site,
        .epoch = run.self->clock.epoch[id],
        .thread = (uint8_t)id,
        .bytes = (uint8_t)(((1U << size) - 1) << (address % 8)),
        .writes = writes,
        .atomic = atomic,
    };
    int kept = 0;

    lifetime_check(cell, address, atomic, site);
    for (int i = 0; i < cell->access_count; i++) {
        const struct access *const old = &cell->accesses[i];
        const bool ordered = happened_before(old);

        if (!ordered && (old->bytes & fresh.bytes) != 0 && (old->writes || writes) &&
            !(old->atomic && atomic))
            model_fail("race: T%d's %s of %s at %s is not ordered after T%d's %s at %s", id,
                       verb(&fresh), trace_name(address), shadow_name_site(site, atomic),
                       old->thread, verb(old), shadow_name_site(old->site, old->atomic));
        /* Whatever would race with the old access would now race with the new one. */
        if (ordered && (old->bytes & ~fresh.bytes) == 0 && writes >= old->writes &&
            atomic <= old->atomic)
            continue;
        cell->accesses[kept++] = *old;
    }
    if (kept == ACCESSES_KEPT)
        memmove(cell->accesses, cell->accesses + 1, (size_t)--kept * sizeof fresh);
    cell->accesses[kept] = fresh;
    cell->access_count = kept + 1;
}

void shadow_retire(uintptr_t address, size_t size, const char *how)
{
    for (uintptr_t word = address / 8; word * 8 < address + size; word++) {
        const struct cell *const cell = *find(word);

        for (int i = 0; cell != NULL && cell->run == run.number && i < cell->access_count; i++) {
            const struct access *const old = &cell->accesses[i];

            if (!happened_before(old))
                model_fail("lifetime: T%d %s %s, but T%d's %s at %s is not ordered before that",
                           run.self->id, how, trace_name(word * 8), old->thread, verb(old),
                           shadow_name_site(old->site, old->atomic));
        }
    }
}
