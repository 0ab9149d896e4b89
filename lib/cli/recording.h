/*
 * The shared memory of one run, as the command owns it. It has no name, and the kernel frees it
 * when the last process that has it ends, however that comes about.
 */
#ifndef CONCLOCK_CLI_RECORDING_H
#define CONCLOCK_CLI_RECORDING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MEMORY_HELP "record in at most MB megabytes, from 1 to 1024 (default 64)"

struct recording {
    /* Read it through snapshot.h only. */
    void *region;
    size_t size;
    uint64_t token;
};

/*
 * Makes the memory, and tells programs that are started from now on where it is. `megabytes` is
 * the argument of --memory, or null. Ends the command on failure.
 */
struct recording recording_create(const char *megabytes);

/* False if the program has written over the header, which a snapshot cannot always tell. */
bool recording_is_intact(const struct recording *recording);

#endif
