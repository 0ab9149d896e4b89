/* Other people's programs, run in the scratch folder. */
#ifndef BENCH_SHAPES_COMMAND_H
#define BENCH_SHAPES_COMMAND_H

#include "frame/family.h"

/* Enters the scratch folder, having checked that the shim binds. */
void command_prepare(const struct trial *trial);

/*
 * Runs a command, and sets the result's seconds and CPUs. Skips the trial, naming `package`, if the
 * program is not installed or exits with 77. Fails the trial if the program does.
 */
void command_run(const char *const *arguments, const char *package, struct result *result);

/* The last line that the command wrote to its standard error. */
const char *command_last_words(void);

#endif
