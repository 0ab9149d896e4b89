#include "cli/lock_graph.h"

#include "cli/memory.h"

#include <stdlib.h>

struct mention {
    struct lock_id lock;
    size_t actor;
    /* Zero for the actor's request, and from one for its holds. */
    size_t position;
};

static int compare_mentions(const void *left, const void *right)
{
    const struct mention *const first = left;
    const struct mention *const second = right;
    const int order = lock_id_compare(&first->lock, &second->lock);

    return order != 0 ? order : (first->actor > second->actor) - (first->actor < second->actor);
}

static struct mention *sort_mentions(const struct actor *actors, size_t count, size_t total)
{
    struct mention *const mentions = allocate(total, sizeof *mentions);
    struct mention *next = mentions;

    for (size_t i = 0; i < count; i++) {
        *next++ = (struct mention){lock_id(&actors[i], &actors[i].request), i, 0};
        for (size_t hold = 0; hold < actors[i].hold_count; hold++)
            *next++ = (struct mention){lock_id(&actors[i], &actors[i].holds[hold]), i, hold + 1};
    }
    qsort(mentions, total, sizeof *mentions, compare_mentions);
    return mentions;
}

struct lock_graph lock_graph_build(const struct actor *actors, size_t count)
{
    size_t total = count;

    for (size_t i = 0; i < count; i++)
        total += actors[i].hold_count;

    struct mention *const mentions = sort_mentions(actors, count, total);
    struct lock_graph locks = {
        .graph = {count, allocate(count + total + 1, sizeof(size_t)),
                  allocate(total, sizeof(size_t))},
        .locks = allocate(count, sizeof(size_t *)),
        .writers = allocate(count + total, sizeof(size_t)),
        .storage = allocate(total, sizeof(size_t)),
    };
    struct graph *const graph = &locks.graph;
    size_t edges = count;

    for (size_t i = 0, used = 0; i < count; used += 1 + actors[i++].hold_count) {
        locks.locks[i] = locks.storage + used;
        graph->first[i] = i;
    }
    for (size_t i = 0; i < total; i++) {
        const struct mention *const mention = &mentions[i];
        const uint32_t traits = actors[mention->actor].request.traits;

        if (i == 0 || lock_id_compare(&mention->lock, &mention[-1].lock) != 0) {
            locks.writers[graph->node_count] = NO_ACTOR;
            graph->first[graph->node_count++] = edges;
        }

        const size_t node = graph->node_count - 1;

        locks.locks[mention->actor][mention->position] = node;
        if (mention->position > 0) {
            graph->targets[edges++] = mention->actor;
        } else {
            graph->targets[mention->actor] = node;
            if ((traits & (TRAIT_WRITERS_FIRST | TRAIT_READ)) == TRAIT_WRITERS_FIRST)
                locks.writers[node] = mention->actor;
        }
    }
    graph->first[graph->node_count] = edges;
    free(mentions);
    return locks;
}

void lock_graph_free(const struct lock_graph *locks)
{
    free(locks->storage);
    free(locks->writers);
    free(locks->locks);
    free(locks->graph.targets);
    free(locks->graph.first);
}
