/*
 * What the harness measures. A family is one kind of workload, a shape is that workload with its
 * numbers filled in, and a contender is an implementation to run it on. A trial is one shape on one
 * contender, once, in a process of its own.
 */
#ifndef BENCH_FRAME_FAMILY_H
#define BENCH_FRAME_FAMILY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MOST_NUMBERS 4
#define MOST_THREADS 10000U

enum role {
    ROLE_OURS,
    ROLE_PEER,  /* A candidate for "best peer". */
    ROLE_ASIDE, /* Shown, but not such a candidate. */
};

struct contender {
    const char *name;
    enum role role;
    const void *adapter; /* An adapter that is linked into the harness, or... */
    const char *module;  /* ...the NAME of bench/NAME.la, which exports one... */
    const char *symbol;  /* ...under this name. */
    const char *package; /* What to install if the module is not built. */
    const char *preload; /* A shim, relative to the build folder. */
    const char *rival;   /* Whom to hold it against, in place of the best peer. */
};

struct shape {
    const struct family *family;
    char name[64];
    uint32_t threads;               /* The pattern's T, or 0. */
    uint32_t numbers[MOST_NUMBERS]; /* All of the pattern's numbers in order, T among them. */
};

struct trial {
    const struct shape *shape;
    const void *adapter;
    const char *preload; /* The shim's absolute path, or null. */
    const char *scratch; /* A private folder that lasts as long as the harness. */
    double seconds;      /* How long a timed shape should run. */
    bool quick;          /* A shape with a fixed amount of work should do less. */
};

/* What a trial may report. Each starts as NAN, which means "not measured". */
enum figure {
    FIGURE_SCORE,   /* In the family's unit. Contenders are ranked by this. */
    FIGURE_SECONDS, /* Wall time. */
    FIGURE_CPUS,    /* CPU time over wall time. */
    FIGURE_WAIT_90, /* Percentiles of the wait, in microseconds. */
    FIGURE_WAIT_99,
    FIGURE_WAIT_999,
    FIGURE_WAIT_LONGEST,
    FIGURE_LEAST_SHARE, /* The slowest and the fastest thread's work, where an even share is 1. */
    FIGURE_MOST_SHARE,
    FIGURE_EXTRA, /* Whatever the family's `extra` names. */
    FIGURE_COUNT,
};

struct result {
    double figure[FIGURE_COUNT];
};

struct family {
    const char *name;
    const char *summary;
    /* Such as "read/T/W": a part that is one capital is a number, and T counts threads. */
    const char *pattern;
    /* The standard shapes, with spaces between. N in place of a number sweeps the thread count. */
    const char *shapes;
    /* Ends with a null name. The first that runs is the baseline for the ratios. */
    const struct contender *contenders;
    /* Which of them run unless others are asked for, with commas between. Null for all. */
    const char *usual;
    /* The adapter to use with a shim that is given by its path. Null if that makes no sense. */
    const void *shim_adapter;
    const char *unit; /* Null for millions of operations a second. */
    const char *extra;
    bool lower_is_better;
    bool one_cpu;         /* Always as if with --one-cpu. */
    bool neighbour;       /* Always as if with --neighbour. */
    bool may_collapse;    /* Reaching the time limit is a finding, and no failure. */
    double extra_seconds; /* Added to the time limit, for setting up or for fixed work. */
    /* Optional. Says what is wrong with a shape's numbers, or returns null. */
    const char *(*refuse)(const struct shape *shape);
    void (*run)(const struct trial *trial, struct result *result);
};

/* Each ends with a null pointer. */
extern const struct family *const lock_families[];
extern const struct family *const struct_families[];

/* These end the trial's process: because a check failed, or because something is not installed. */
_Noreturn void trial_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void trial_skip(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Fails the trial if it has a shim and the dynamic linker took `function` from somewhere else. */
void trial_require_bound(const struct trial *trial, void (*function)(void));

#endif
