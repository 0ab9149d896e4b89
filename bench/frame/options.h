/* The command line. */
#ifndef BENCH_FRAME_OPTIONS_H
#define BENCH_FRAME_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#define MOST_ROUNDS 99U

struct options {
    char *const *names; /* Shapes and families. Ends with a null pointer. */
    const char *filter;
    const char *contenders;
    const char *csv;
    uint32_t rounds;
    double seconds;
    double limit; /* Seconds, or 0 for one that follows from the length and the family. */
    bool quick;
    bool one_cpu;
    bool neighbour;
    bool list;
};

/* Exits after --help, and on a mistake. */
struct options options_parse(int count, char *const *arguments);

/* Reads a whole string of decimal digits. */
bool parse_number(const char *text, uint32_t *number);

/* Says what is wrong, and exits with status 2. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
