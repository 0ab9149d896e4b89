/* The parent's side of a trial. */
#include "frame/trial.h"

#include "frame/machine.h"
#include "frame/team.h"
#include "frame/text.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The usual time limit: so many times the length of a run, and so many seconds more. */
#define LIMIT_FACTOR 10.0
#define LIMIT_SLACK 1.0

static struct docket *docket;
static int docket_file;
/* Blocked from the first trial on, so that an interrupted run can clear up after itself. */
static sigset_t awaited;

static void await_unless_ignored(int number)
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN)
        sigaddset(&awaited, number);
}

static void set_up(void)
{
    docket_file = memfd_create("docket", 0);
    if (docket_file < 0 || ftruncate(docket_file, sizeof *docket) != 0)
        die("cannot make shared memory: %s", strerror(errno));
    docket = mmap(NULL, sizeof *docket, PROT_READ | PROT_WRITE, MAP_SHARED, docket_file, 0);
    if (docket == MAP_FAILED)
        die("cannot map shared memory: %s", strerror(errno));

    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    await_unless_ignored(SIGHUP);
    await_unless_ignored(SIGINT);
    await_unless_ignored(SIGPIPE);
    await_unless_ignored(SIGQUIT);
    await_unless_ignored(SIGTERM);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    /* So that whatever a trial has started can be waited for too. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    text_format(docket->scratch, PATH_MAX, "%s", machine_make_scratch());
}

static void write_docket(const struct shape *shape, const struct entrant *entrant,
                         const struct options *options)
{
    text_format(docket->shape, sizeof docket->shape, "%s", shape->name);
    text_format(docket->contender.name, sizeof docket->contender.name, "%s",
                entrant->contender ? entrant->name : "");
    text_format(docket->contender.preload, PATH_MAX, "%s", entrant->preload);
    text_format(docket->contender.module, PATH_MAX, "%s", entrant->module);
    docket->seconds = options->seconds;
    docket->quick = options->quick;
    docket->status = STATUS_FAILED;
    docket->message[0] = '\0';
}

static _Noreturn void become_trial(const struct shape *shape, const struct entrant *entrant,
                                   const struct options *options)
{
    char descriptor[16];
    sigset_t none;

    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (options->one_cpu || shape->family->one_cpu)
        machine_pin(0);
    if (options->neighbour || shape->family->neighbour)
        machine_start_neighbours();
    if (*entrant->preload)
        setenv("LD_PRELOAD", entrant->preload, 1);
    else
        unsetenv("LD_PRELOAD");
    snprintf(descriptor, sizeof descriptor, "%d", docket_file);
    execl("/proc/self/exe", "harness", TRIAL_ARGUMENT, descriptor, (char *)NULL);
    snprintf(docket->message, MESSAGE_BYTES, "cannot start: %s", strerror(errno));
    _exit(1);
}

static bool has_ended(pid_t child)
{
    siginfo_t ended = {0};

    /* Left as a zombie, which keeps its group's id from being given out again. */
    return waitid(P_PID, (id_t)child, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid != 0;
}

/* Returns SIGCHLD if the child ended, 0 if its time ran out, or the signal that interrupted us. */
static int await(pid_t child, double limit)
{
    const uint64_t deadline = team_now() + (uint64_t)(limit * 1e9);

    while (!has_ended(child)) {
        const int64_t left = (int64_t)(deadline - team_now());
        const struct timespec span = {left / 1000000000, left % 1000000000};

        if (left <= 0)
            return 0;

        const int received = sigtimedwait(&awaited, NULL, &span);

        if (received > 0 && received != SIGCHLD)
            return received;
    }
    return SIGCHLD;
}

/* Ends the child and all that it started, and returns the child's wait status. */
static int end_group(pid_t child)
{
    int status = 0;

    kill(-child, SIGKILL);
    waitpid(child, &status, 0);
    while (waitpid(-child, NULL, 0) > 0)
        continue;
    return status;
}

void trial_launch(const struct shape *shape, struct entrant *entrant, const struct options *options)
{
    const double usual = options->seconds * LIMIT_FACTOR + LIMIT_SLACK;
    const double limit = options->limit > 0 ? options->limit : usual + shape->family->extra_seconds;

    if (!docket)
        set_up();
    write_docket(shape, entrant, options);

    const pid_t child = fork();

    if (child < 0)
        die("cannot start a process: %s", strerror(errno));
    if (child == 0)
        become_trial(shape, entrant, options);
    setpgid(child, child);

    const int cause = await(child, limit);
    const int status = end_group(child);

    if (cause != 0 && cause != SIGCHLD)
        exit(128 + cause);
    entrant->status = cause == 0 ? STATUS_COLLAPSED : docket->status;
    if (entrant->status == STATUS_OK)
        entrant->results[entrant->rounds++] = docket->result;
    else if (cause == 0)
        text_format(entrant->message, MESSAGE_BYTES, "not done at the limit of %g s", limit);
    else if (*docket->message)
        text_format(entrant->message, MESSAGE_BYTES, "%s", docket->message);
    else if (WIFSIGNALED(status))
        text_format(entrant->message, MESSAGE_BYTES, "%s", strsignal(WTERMSIG(status)));
    else
        text_format(entrant->message, MESSAGE_BYTES, "exit status %d", WEXITSTATUS(status));
}
