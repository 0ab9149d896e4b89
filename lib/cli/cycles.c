/*
 * A program with a consistent order has no cycle at all, which the components show in linear time.
 * Inside a component, a breadth-first search from each hold looks for the shortest ring that reads
 * and guards do not rule out. It reaches each actor by one path only, so it can miss a ring of four
 * or more if a shorter path to one of its members was guarded.
 */
#include "cli/cycles.h"

#include "cli/lock_graph.h"
#include "cli/memory.h"

#include <stdlib.h>

/* Comparisons of two holds: a few seconds' worth. */
#define SEARCH_BUDGET 2000000000

struct step {
    size_t actor;
    /* Which of its holds the step before is waiting for. */
    size_t hold;
    size_t previous;
};

struct search {
    struct faults *faults;
    enum fault_kind kind;
    const struct actor *actors;
    struct lock_graph locks;
    size_t *components;
    /* The queue. The first step is the start. */
    struct step *steps;
    size_t step_count;
    /* By actor. */
    bool *is_queued;
    bool *is_reported;
    int64_t budget;
};

static bool both_read(const struct lock_use *first, const struct lock_use *second)
{
    return (first->traits & second->traits & TRAIT_READ) != 0;
}

static bool waits_for(const struct search *search, size_t waiter, size_t holder, size_t hold)
{
    const size_t lock = search->locks.locks[waiter][0];

    return lock == search->locks.locks[holder][1 + hold] &&
           (!both_read(&search->actors[waiter].request, &search->actors[holder].holds[hold]) ||
            search->locks.writers[lock] != NO_ACTOR);
}

static bool exclude_each_other(struct search *search, size_t first, size_t second)
{
    const struct actor *const one = &search->actors[first];
    const struct actor *const other = &search->actors[second];

    search->budget -= (int64_t)(one->hold_count * other->hold_count);
    for (size_t i = 0; i < one->hold_count; i++) {
        for (size_t j = 0; j < other->hold_count; j++) {
            if (search->locks.locks[first][1 + i] == search->locks.locks[second][1 + j] &&
                !both_read(&one->holds[i], &other->holds[j]))
                return true;
        }
    }
    return false;
}

static bool can_join(struct search *search, size_t step, size_t actor)
{
    for (; !exclude_each_other(search, search->steps[step].actor, actor);
         step = search->steps[step].previous) {
        if (step == 0)
            return true;
    }
    return false;
}

/* Queues the actors that this step could be waiting for. Returns true if one closes the ring. */
static bool extend(struct search *search, size_t step)
{
    const struct graph *const graph = &search->locks.graph;
    const struct step *const start = &search->steps[0];
    const size_t waiter = search->steps[step].actor;
    const size_t lock = search->locks.locks[waiter][0];

    for (size_t edge = graph->first[lock]; edge < graph->first[lock + 1]; edge++) {
        const size_t holder = graph->targets[edge];
        size_t hold = 0;

        search->budget--;
        if (search->is_queued[holder] ||
            search->components[holder] != search->components[start->actor])
            continue;
        while (search->locks.locks[holder][1 + hold] != lock)
            hold++;
        if (!waits_for(search, waiter, holder, hold) || !can_join(search, step, holder))
            continue;
        search->is_queued[holder] = true;
        search->steps[search->step_count++] = (struct step){holder, hold, step};
        if (waits_for(search, holder, start->actor, start->hold))
            return true;
    }
    return false;
}

/* The ring ends with the last step. Writers that make its readers wait are listed after it. */
static void report(struct search *search)
{
    const size_t last = search->step_count - 1;
    size_t length = 1;

    for (size_t step = last; step != 0; step = search->steps[step].previous)
        length++;

    struct actor *const ring = allocate(2 * length, sizeof *ring);
    size_t count = length;

    for (size_t place = length, at = last; place-- > 0; at = search->steps[at].previous) {
        const struct step *const step = &search->steps[at];
        const struct actor *const actor = &search->actors[step->actor];
        const size_t waiter = search->steps[at != 0 ? step->previous : last].actor;

        ring[place] = *actor;
        if (search->kind == FAULT_INVERSION) {
            ring[place].holds += step->hold;
            ring[place].hold_count = 1;
        }
        if (both_read(&search->actors[waiter].request, &actor->holds[step->hold]))
            ring[count++] = search->actors[search->locks.writers[search->locks.locks[waiter][0]]];
        search->is_reported[step->actor] = true;
    }
    faults_add(search->faults, count == 1 ? FAULT_RELOCK : search->kind, ring, count, 1);
    free(ring);
}

static void search_from(struct search *search, size_t actor, size_t hold)
{
    bool closed = waits_for(search, actor, actor, hold);

    search->steps[0] = (struct step){actor, hold, 0};
    search->step_count = 1;
    search->is_queued[actor] = true;
    for (size_t step = 0; !closed && step < search->step_count && search->budget > 0; step++)
        closed = extend(search, step);
    if (closed)
        report(search);
    for (size_t step = 0; step < search->step_count; step++)
        search->is_queued[search->steps[step].actor] = false;
}

static bool has_stacks(const struct actor *actor, uint32_t held_at, uint32_t wanted_at)
{
    for (size_t i = 0; actor->request.stack == wanted_at && i < actor->hold_count; i++) {
        if (actor->holds[i].stack == held_at)
            return true;
    }
    return false;
}

static bool is_known(struct search *search, size_t actor, size_t hold)
{
    const struct actor *const subject = &search->actors[actor];

    if (search->kind == FAULT_DEADLOCK)
        return search->is_reported[actor];
    for (size_t i = 0; i < search->faults->count; i++) {
        const struct fault *const fault = &search->faults->list[i];

        for (size_t j = 0; j < fault->actor_count; j++, search->budget--) {
            if (has_stacks(&fault->actors[j], subject->holds[hold].stack, subject->request.stack))
                return true;
        }
    }
    return false;
}

void cycles_find(struct faults *faults, enum fault_kind kind, const struct actor *actors,
                 size_t count)
{
    struct search search = {
        .faults = faults,
        .kind = kind,
        .actors = actors,
        .locks = lock_graph_build(actors, count),
        .steps = allocate(count, sizeof(struct step)),
        .is_queued = allocate(count, sizeof(bool)),
        .is_reported = allocate(count, sizeof(bool)),
        .budget = SEARCH_BUDGET,
    };

    search.components = components_find(&search.locks.graph);
    for (size_t actor = 0; actor < count && !faults->cut_short; actor++) {
        for (size_t hold = 0; hold < actors[actor].hold_count; hold++) {
            const size_t lock = search.locks.locks[actor][1 + hold];

            if (search.components[lock] == search.components[actor] &&
                !is_known(&search, actor, hold))
                search_from(&search, actor, hold);
        }
        faults->cut_short |= search.budget <= 0;
    }
    free(search.components);
    free(search.is_reported);
    free(search.is_queued);
    free(search.steps);
    lock_graph_free(&search.locks);
}
