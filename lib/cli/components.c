/* Tarjan's algorithm, without recursion: a chain of locks can be as long as a program's list. */
#include "cli/components.h"

#include "cli/memory.h"

#include <stdlib.h>

struct visit {
    /* From 1, in the order of discovery. */
    size_t number;
    /* The least number of an open node that this one is known to reach. */
    size_t reaches;
    size_t next_edge;
    size_t parent;
};

struct walk {
    const struct graph *graph;
    struct visit *visits;
    size_t visit_count;
    /* Nodes that have been visited, and have no component yet. */
    size_t *open;
    size_t open_count;
    size_t *components;
};

static size_t discover(struct walk *walk, size_t node, size_t parent)
{
    const size_t number = ++walk->visit_count;

    walk->visits[node] = (struct visit){number, number, walk->graph->first[node], parent};
    walk->open[walk->open_count++] = node;
    return node;
}

static void lower(size_t *value, size_t bound)
{
    if (bound < *value)
        *value = bound;
}

static void walk_from(struct walk *walk, size_t root)
{
    for (size_t node = discover(walk, root, root); walk->components[root] == 0;) {
        struct visit *const visit = &walk->visits[node];

        if (visit->next_edge < walk->graph->first[node + 1]) {
            const size_t target = walk->graph->targets[visit->next_edge++];

            if (walk->visits[target].number == 0)
                node = discover(walk, target, node);
            else if (walk->components[target] == 0)
                lower(&visit->reaches, walk->visits[target].number);
            continue;
        }
        while (visit->reaches == visit->number && walk->components[node] == 0)
            walk->components[walk->open[--walk->open_count]] = visit->number;
        node = visit->parent;
        lower(&walk->visits[node].reaches, visit->reaches);
    }
}

size_t *components_find(const struct graph *graph)
{
    struct walk walk = {
        .graph = graph,
        .visits = allocate(graph->node_count, sizeof(struct visit)),
        .open = allocate(graph->node_count, sizeof(size_t)),
        .components = allocate(graph->node_count, sizeof(size_t)),
    };

    for (size_t node = 0; node < graph->node_count; node++) {
        if (walk.visits[node].number == 0)
            walk_from(&walk, node);
    }
    free(walk.open);
    free(walk.visits);
    return walk.components;
}
