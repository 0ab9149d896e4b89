/* Medians and ratios. */
#include "frame/lineup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;

    return (a > b) - (a < b);
}

static void take_medians(struct entrant *entrant)
{
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
        double values[MOST_ROUNDS];
        uint32_t count = 0;

        for (uint32_t round = 0; entrant->status == STATUS_OK && round < entrant->rounds; round++)
            if (!isnan(entrant->results[round].figure[figure]))
                values[count++] = entrant->results[round].figure[figure];
        qsort(values, count, sizeof *values, compare);
        entrant->median.figure[figure] =
            count > 0 ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
        if (figure == FIGURE_SCORE) {
            entrant->lowest = count > 0 ? values[0] : NAN;
            entrant->highest = count > 0 ? values[count - 1] : NAN;
        }
    }
}

static double advantage(const struct lineup *lineup, const struct entrant *entrant,
                        const struct entrant *over)
{
    if (!over)
        return NAN;

    const double ratio = entrant->median.figure[FIGURE_SCORE] / over->median.figure[FIGURE_SCORE];

    return lineup->shape->family->lower_is_better ? 1 / ratio : ratio;
}

static const struct entrant *rival_of(const struct lineup *lineup, const struct entrant *entrant)
{
    const char *named = entrant->contender ? entrant->contender->rival : NULL;
    const struct entrant *best = NULL;

    for (const struct entrant *other = lineup->entrant; other < lineup->entrant + lineup->count;
         other++) {
        const bool eligible = named ? strcmp(other->name, named) == 0 : other->role == ROLE_PEER;

        if (eligible && other->status == STATUS_OK && (!best || advantage(lineup, other, best) > 1))
            best = other;
    }
    return best;
}

void lineup_rank(struct lineup *lineup)
{
    lineup->baseline = NULL;
    for (uint32_t i = 0; i < lineup->count; i++) {
        take_medians(&lineup->entrant[i]);
        if (!lineup->baseline && lineup->entrant[i].status == STATUS_OK)
            lineup->baseline = &lineup->entrant[i];
    }
    for (uint32_t i = 0; i < lineup->count; i++) {
        struct entrant *entrant = &lineup->entrant[i];

        entrant->rival = entrant->role == ROLE_OURS ? rival_of(lineup, entrant) : NULL;
        entrant->to_baseline = advantage(lineup, entrant, lineup->baseline);
        entrant->to_rival = advantage(lineup, entrant, entrant->rival);
    }
}
