/*
 * One trial. The harness starts itself afresh for each, so that a shim can be preloaded, no
 * contender inherits another's heap or threads, and one that collapses can be killed.
 */
#ifndef BENCH_FRAME_TRIAL_H
#define BENCH_FRAME_TRIAL_H

#include "frame/lineup.h"

/* The child's first argument. Its second is a file descriptor that holds a `struct docket`. */
#define TRIAL_ARGUMENT "--trial"

/* Memory that the two processes share. */
struct docket {
    char shape[64];
    struct {
        char name[64]; /* Empty for a shim that was given by its path. */
        char preload[PATH_MAX];
        char module[PATH_MAX];
    } contender;
    char scratch[PATH_MAX];
    double seconds;
    bool quick;

    /* The child's answer. The status stays STATUS_FAILED unless it gets as far as to change it. */
    enum status status;
    char message[MESSAGE_BYTES];
    struct result result;
};

/* In the parent: runs one more round, and records its result or why there is none. */
void trial_launch(const struct shape *shape, struct entrant *entrant,
                  const struct options *options);

/* In the child. */
_Noreturn void trial_main(const char *descriptor);

#endif
