/* What the harness prints. */
#ifndef BENCH_FRAME_REPORT_H
#define BENCH_FRAME_REPORT_H

#include "frame/lineup.h"

#include <stdio.h>

const char *status_name(enum status status);
const char *family_unit(const struct family *family);

void report_families(void);

/* On standard error, if that is a terminal. The table that follows erases it. */
void report_progress(const struct shape *shape, const struct entrant *entrant, uint32_t rounds);

/* `position` counts from 1. */
void report_table(const struct lineup *lineup, uint32_t position, uint32_t shapes);

/* Both die if the file cannot be written. */
FILE *csv_open(const char *path);
void csv_write(FILE *file, const struct lineup *lineup);

#endif
