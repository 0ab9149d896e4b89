/*
 * A breadth-first search. Each round explains one more call, in every way that is still possible.
 */
#include "struct/history.h"

#include <stdlib.h>
#include <string.h>

struct explanation {
    uint64_t state;
    uint32_t done[HISTORY_THREADS];
};

struct frontier {
    struct explanation *members;
    size_t count;
};

static void add_unless_there(struct frontier *frontier, const struct explanation *fresh)
{
    for (size_t index = 0; index < frontier->count; index++)
        if (frontier->members[index].state == fresh->state &&
            memcmp(frontier->members[index].done, fresh->done, sizeof fresh->done) == 0)
            return;

    struct explanation *const members =
        realloc(frontier->members, (frontier->count + 1) * sizeof *fresh);

    if (members == NULL)
        abort();
    members[frontier->count++] = *fresh;
    frontier->members = members;
}

/* A call may come next unless one that is still unexplained had ended before it began. */
static bool may_come_next(const struct history *history, const uint32_t *done, uint32_t thread)
{
    if (done[thread] == history->length)
        return false;
    for (uint32_t other = 0; other < HISTORY_THREADS; other++)
        if (done[other] < history->length &&
            history->calls[other][done[other]].end < history->calls[thread][done[thread]].start)
            return false;
    return true;
}

static void extend(const struct history *history, specification apply,
                   const struct explanation *known, struct frontier *next)
{
    for (uint32_t thread = 0; thread < HISTORY_THREADS; thread++) {
        struct explanation longer = *known;

        if (!may_come_next(history, known->done, thread))
            continue;

        const struct call *const call = &history->calls[thread][longer.done[thread]++];

        if (apply(&longer.state, call) == call->result)
            add_unless_there(next, &longer);
    }
}

bool history_is_linearizable(const struct history *history, specification apply)
{
    const struct explanation nothing = {0, {0}};
    struct frontier frontier = {NULL, 0};

    add_unless_there(&frontier, &nothing);
    for (uint32_t round = 0; round < HISTORY_THREADS * history->length; round++) {
        struct frontier next = {NULL, 0};

        for (size_t index = 0; index < frontier.count; index++)
            extend(history, apply, &frontier.members[index], &next);
        free(frontier.members);
        frontier = next;
    }
    free(frontier.members);
    return frontier.count > 0;
}
