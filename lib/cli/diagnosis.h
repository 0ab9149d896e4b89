/* The report of conclock debug. */
#ifndef CONCLOCK_CLI_DIAGNOSIS_H
#define CONCLOCK_CLI_DIAGNOSIS_H

#include "cli/fault.h"

#include <stdio.h>

struct diagnosis {
    char *const *command;
    /* The status of wait(2). */
    int status;
    /* Whether the command ended the program, for a deadlock. */
    bool killed;
    bool has_survivors;
    const struct faults *faults;
    const struct snapshot *snapshot;
};

void diagnosis_print_text(const struct diagnosis *diagnosis, FILE *stream);
void diagnosis_print_json(const struct diagnosis *diagnosis, FILE *stream);

#endif
