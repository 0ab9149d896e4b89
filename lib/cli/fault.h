/* What conclock debug has found: each fault is a few threads, and what they held and called. */
#ifndef CONCLOCK_CLI_FAULT_H
#define CONCLOCK_CLI_FAULT_H

#include "cli/snapshot.h"
#include "prof/debug.h"

/* Nobody reads more, and naming their stacks takes time. */
#define MOST_FAULTS 100

enum fault_kind {
    FAULT_DEADLOCK,
    FAULT_INVERSION,
    FAULT_RELOCK,
    FAULT_UNLOCK_UNHELD,
    FAULT_UNLOCK_NOT_OWNER,
    FAULT_DESTROY_HELD,
    FAULT_EXIT_HOLDING,
};

enum action {
    ACTION_NONE,
    ACTION_EXIT,
    /* The rest are done to the actor's `request`. */
    ACTION_WAIT,
    ACTION_CONDITION_WAIT,
    ACTION_LOCK,
    ACTION_UNLOCK,
    ACTION_DESTROY,
};

/* One thread at one moment. All but `action` and the count is as the program wrote it. */
struct actor {
    struct thread_label thread;
    enum action action;
    struct lock_use request;
    struct lock_use *holds;
    size_t hold_count;
};

struct fault {
    enum fault_kind kind;
    /* How often it happened at these stacks. Only misuses are counted. */
    uint64_t count;
    struct actor *actors;
    size_t actor_count;
};

/* Starts as zero. It owns copies of all that it is given. */
struct faults {
    struct fault list[MOST_FAULTS];
    size_t count;
    /* There were too many faults to keep, or too many paths to search. */
    bool cut_short;
};

/* The same for all uses of one lock, in whichever process. */
struct lock_id {
    uint64_t address;
    uint32_t process;
    uint32_t serial;
};

struct lock_id lock_id(const struct actor *actor, const struct lock_use *use);
int lock_id_compare(const struct lock_id *first, const struct lock_id *second);

void faults_add(struct faults *faults, enum fault_kind kind, const struct actor *actors,
                size_t actor_count, uint64_t count);
void faults_free(struct faults *faults);

/*
 * Adds the threads that did not move between two snapshots, and never will. Those that wait for a
 * thread that is gone count only while the program is `running`.
 */
void faults_find_deadlocks(struct faults *faults, const struct snapshot *earlier,
                           const struct snapshot *later, bool running);

/* Adds the misuses, and the inversions that are not already there as deadlocks. */
void faults_find_recorded(struct faults *faults, const struct snapshot *snapshot);

/* Zero if it is unknown. */
uint64_t actor_pid(const struct actor *actor, const struct snapshot *snapshot);

#endif
