/* Who wants and who holds which lock, with the locks numbered. */
#ifndef CONCLOCK_CLI_LOCK_GRAPH_H
#define CONCLOCK_CLI_LOCK_GRAPH_H

#include "cli/components.h"
#include "cli/fault.h"

#define NO_ACTOR SIZE_MAX

struct lock_graph {
    /* The first nodes are the actors, which lead to the locks they want; those lead to holders. */
    struct graph graph;
    /* By actor: the node of the lock that it wants, then those of its holds. */
    size_t **locks;
    /* By a lock's node: an actor that wants to write it and makes readers queue, or NO_ACTOR. */
    size_t *writers;
    size_t *storage;
};

struct lock_graph lock_graph_build(const struct actor *actors, size_t count);
void lock_graph_free(const struct lock_graph *locks);

#endif
