/* Who runs a shape, and how each of them did. */
#ifndef BENCH_FRAME_LINEUP_H
#define BENCH_FRAME_LINEUP_H

#include "frame/family.h"
#include "frame/options.h"

#include <limits.h>

#define MOST_ENTRANTS 40U
#define MESSAGE_BYTES 200U

enum status {
    STATUS_OK,
    STATUS_MISSING,
    STATUS_COLLAPSED,
    STATUS_FAILED,
};

struct entrant {
    char name[64];
    const struct contender *contender; /* Null for a shim that was given by its path. */
    enum role role;
    char preload[PATH_MAX]; /* Absolute, or empty. */
    char module[PATH_MAX];  /* Likewise. */

    enum status status;
    char message[MESSAGE_BYTES];
    uint32_t rounds;
    struct result results[MOST_ROUNDS];

    /* Set by lineup_rank(). A ratio above 1 means that this entrant is the better. */
    struct result median;
    double lowest, highest;
    const struct entrant *rival;
    double to_baseline, to_rival;
};

struct lineup {
    const struct shape *shape;
    const struct entrant *baseline;
    uint32_t count;
    struct entrant entrant[MOST_ENTRANTS];
};

/* Null if the family has none of that name. */
const struct contender *contender_find(const struct family *family, const char *name);

/*
 * Enters those of `names` that the shape's family knows, or its usual ones if `names` is null.
 * Whoever is not built is entered as missing.
 */
void lineup_choose(struct lineup *lineup, const struct shape *shape, const char *names);

/* Whether a word of --contenders means anything to a family. */
bool lineup_admits(const struct family *family, const char *word);

void lineup_rank(struct lineup *lineup);

#endif
