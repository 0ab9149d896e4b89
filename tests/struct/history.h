/* What threads did to one object, and whether some order of it, one call at a time, explains it. */
#ifndef TESTS_STRUCT_HISTORY_H
#define TESTS_STRUCT_HISTORY_H

#include <stdbool.h>
#include <stdint.h>

#define HISTORY_THREADS 3U
#define HISTORY_CALLS 600U

struct call {
    /* On a clock that never gives the same time twice. */
    uint32_t start;
    uint32_t end;
    uint8_t operation;
    uint8_t key;
    uint8_t argument;
    uint8_t result;
};

struct history {
    struct call calls[HISTORY_THREADS][HISTORY_CALLS];
    uint32_t length;
};

/* A sequential object, which starts at zero. Applies the call, and returns its proper result. */
typedef uint8_t (*specification)(uint64_t *state, const struct call *call);

bool history_is_linearizable(const struct history *history, specification apply);

#endif
