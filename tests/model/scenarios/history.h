/*
 * Linearizability. Threads make calls on a structure, and afterwards there must be one order of
 * those calls that respects which had returned before which began, and in which a plain sequential
 * model of the structure gives the same results.
 */
#ifndef MODEL_HISTORY_H
#define MODEL_HISTORY_H

#include "scenario.h"

#define SCRIPT_THREADS 3

struct call {
    /* Two characters of a script: which function, and a digit for its key or item. */
    char function;
    int digit;
    /* Unlike that of any other call, and never zero. */
    int value;
    int result;
};

/* The sequential model's state. */
struct contents {
    int items[16];
    int count;
    int capacity;
    bool closed;
};

struct structure {
    void (*perform)(struct call *call);
    /* Applies the call to the model, and says whether it could have had that result. */
    bool (*explain)(struct contents *contents, const struct call *call);
};

/* Each is a list of calls, such as "i1 g2". Any may be null. */
struct script {
    const char *name;
    int bound;
    const char *before;
    const char *threads[SCRIPT_THREADS];
    const char *after;
};

/* Runs the script, and fails unless its history is linearizable from these contents. */
void check_history(const struct structure *structure, const struct script *script,
                   struct contents contents);

void add_scripts(const char *name, void (*body)(const void *script), const struct script *scripts,
                 size_t count);

/*
 * An item for a structure to carry: memory that has just been written. To read it in another thread
 * is a race unless the structure orders the two.
 */
void *wrap(int value);
int unwrap(const void *item);

#endif
