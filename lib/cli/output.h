/* Where a report goes. A report that cannot be written is never lost in silence. */
#ifndef CONCLOCK_CLI_OUTPUT_H
#define CONCLOCK_CLI_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

struct output {
    FILE *stream;
    const char *name;
    bool is_file;
};

/*
 * Call before the program runs: refuses a file that cannot be written, but leaves what it holds.
 * "-" is standard output. Null is standard error, which keeps out of the program's output.
 */
struct output output_open(const char *path);

/* Call when the report is ready: empties the file, and returns the stream. */
FILE *output_begin(const struct output *output);

/* Ends the command with STATUS_OWN_FAILURE if any write failed. */
void output_close(const struct output *output);

/* The same for standard output. Returns 0. */
int output_flush_stdout(void);

#endif
