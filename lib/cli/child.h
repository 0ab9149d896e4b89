/*
 * Runs the user's program as a child that cannot tell the difference: it has the command's files,
 * terminal, process group and signal settings, and signals sent to the command are passed on.
 *
 * From the first child_start on, the command blocks those signals, so it lives to report. There is
 * one child at a time.
 */
#ifndef CONCLOCK_CLI_CHILD_H
#define CONCLOCK_CLI_CHILD_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct child {
    pid_t pid;
    bool ended;
    /* The last SIGHUP, SIGINT, SIGQUIT or SIGTERM that the command got meanwhile, or 0. */
    int interruption;
    /* The monotonic clock at the start. */
    uint64_t started;
    /* Once it has ended: the status of wait(2), and nanoseconds. */
    int status;
    uint64_t wall_time;
    uint64_t cpu_time;
};

#define FOREVER UINT64_MAX

/*
 * `streams` is null, or three descriptors to be the child's standard input, output and error.
 * If the program cannot be started, the command ends as a shell would.
 */
void child_start(struct child *child, char *const *command, const int *streams);

/* Returns whether the child has ended. May return false early, when a signal comes. */
bool child_wait(struct child *child, uint64_t nanoseconds);

/* Whether a child that has ended left other processes running, as a daemon does. */
bool child_has_survivors(void);

/* Kills the child and all that it has started, and waits for them. */
void child_kill(struct child *child);

/* Ends the command in the way that a status of wait(2) describes, by the same signal if need be. */
_Noreturn void exit_like(int status);

#endif
