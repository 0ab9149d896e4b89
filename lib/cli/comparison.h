/* The timings that conclock compare gathers, and its report on them. */
#ifndef CONCLOCK_CLI_COMPARISON_H
#define CONCLOCK_CLI_COMPARISON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct trial {
    int status;
    bool timed_out;
    uint64_t wall_time;
    uint64_t cpu_time;
    /* The last line that a failed run wrote to standard error, or null. */
    char *last_words;
};

struct contender {
    const char *lock;
    /* One for each round, from the first. */
    struct trial *trials;
    size_t trial_count;
};

struct comparison {
    char *const *command;
    /* The first is glibc. */
    struct contender *contenders;
    size_t contender_count;
    size_t rounds;
    uint64_t time_limit;
};

static inline bool trial_succeeded(const struct trial *trial)
{
    return trial->status == 0 && !trial->timed_out;
}

void comparison_print_text(const struct comparison *comparison, FILE *stream);
void comparison_print_json(const struct comparison *comparison, FILE *stream);

#endif
