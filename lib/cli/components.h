/* The strongly connected components of a directed graph. */
#ifndef CONCLOCK_CLI_COMPONENTS_H
#define CONCLOCK_CLI_COMPONENTS_H

#include <stddef.h>

/* The edges from node n lead to targets[first[n]] and on, up to but not targets[first[n + 1]]. */
struct graph {
    size_t node_count;
    size_t *first;
    size_t *targets;
};

/* Returns a new array with a number for each node, equal for nodes that can reach each other. */
size_t *components_find(const struct graph *graph);

#endif
