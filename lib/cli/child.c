#include "cli/child.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/program.h"
#include "sys/clock.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* What the command was started with, and so what each child must start with. */
static sigset_t inherited_mask;
static struct sigaction inherited_child_action;

static sigset_t watched;

/* The children that the command had before the latest start, which child_kill must spare. */
static pid_t *bystanders;
static size_t bystander_count;

static void take_over_signals(void)
{
    /* Job control stops and continues the whole group. */
    static const int left_alone[] = {SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT};
    static bool done;

    if (done)
        return;
    done = true;
    sigfillset(&watched);
    for (size_t i = 0; i < COUNT_OF(left_alone); i++)
        sigdelset(&watched, left_alone[i]);
    sigprocmask(SIG_BLOCK, &watched, &inherited_mask);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inherited_child_action);

    /* Orphans become our children, where child_kill can find them. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

static pid_t parent_of(pid_t pid)
{
    char *const path = format("/proc/%d/stat", pid);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    char line[256] = "";

    free(path);
    if (file < 0)
        return 0;
    /* "pid (name) state parent ...", where the name may hold anything. */
    const char *const name_end = read(file, line, sizeof line - 1) > 0 ? strrchr(line, ')') : NULL;
    close(file);
    return name_end != NULL ? (pid_t)strtol(name_end + strlen(") S"), NULL, 10) : 0;
}

static size_t list_children(pid_t **children)
{
    siginfo_t ignored;
    const bool any = waitid(P_ALL, 0, &ignored, WEXITED | WNOHANG | WNOWAIT) == 0;
    DIR *const processes = any ? opendir("/proc") : NULL;
    size_t count = 0;

    *children = NULL;
    if (processes == NULL)
        return 0;
    for (const struct dirent *entry; (entry = readdir(processes)) != NULL;) {
        const pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

        if (pid > 0 && parent_of(pid) == getpid()) {
            *children = grow(*children, count, sizeof pid);
            (*children)[count++] = pid;
        }
    }
    closedir(processes);
    return count;
}

static _Noreturn void become(char *const *command, const int *streams, pid_t parent, int errors)
{
    /* SIGKILL is the one signal that the command cannot pass on. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(STATUS_OWN_FAILURE);

    for (int i = 0; streams != NULL && i <= STDERR_FILENO; i++)
        dup2(streams[i], i);
    sigaction(SIGCHLD, &inherited_child_action, NULL);
    sigprocmask(SIG_SETMASK, &inherited_mask, NULL);
    execvp(command[0], command);

    const int error = errno;
    _exit(write(errors, &error, sizeof error) < 0 ? STATUS_OWN_FAILURE : STATUS_CANNOT_EXECUTE);
}

void child_start(struct child *child, char *const *command, const int *streams)
{
    const pid_t self = getpid();
    int errors[2];
    int error = 0;

    take_over_signals();
    *child = (struct child){0};
    free(bystanders);
    bystander_count = list_children(&bystanders);
    child->started = clock_now();
    child->pid = pipe2(errors, O_CLOEXEC) == 0 ? fork() : -1;
    if (child->pid < 0)
        fail(STATUS_OWN_FAILURE, "cannot start %s: %s", command[0], strerror(errno));
    if (child->pid == 0)
        become(command, streams, self, errors[1]);

    close(errors[1]);
    if (read(errors[0], &error, sizeof error) == sizeof error)
        program_refuse(command[0], error);
    close(errors[0]);
}

static uint64_t nanoseconds_of(struct timeval time)
{
    return (uint64_t)time.tv_sec * SECOND + (uint64_t)time.tv_usec * MICROSECOND;
}

/* Collects one process that has ended, which may be an adopted orphan. */
static bool reap(struct child *child, pid_t which, int flags)
{
    struct rusage usage;
    int status = 0;
    const pid_t pid = wait4(which, &status, flags, &usage);

    if (pid == child->pid && !child->ended) {
        child->ended = true;
        child->status = status;
        child->wall_time = clock_now() - child->started;
        child->cpu_time = nanoseconds_of(usage.ru_utime) + nanoseconds_of(usage.ru_stime);
    }
    return pid > 0;
}

static void pass_on(struct child *child, const siginfo_t *signal)
{
    const int number = signal->si_signo;
    /* A terminal signals the whole group, but for a hang-up, which goes to the session's leader. */
    const bool from_terminal = signal->si_code == SI_KERNEL &&
                               (number == SIGINT || number == SIGQUIT || number == SIGWINCH ||
                                (number == SIGHUP && getsid(0) != getpid()));
    const bool from_within =
        signal->si_code <= SI_USER && (signal->si_pid == child->pid || signal->si_pid == getpid());
    struct sigaction action;

    if (number == SIGCHLD || from_within)
        return;
    if ((number == SIGHUP || number == SIGINT || number == SIGQUIT || number == SIGTERM) &&
        sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN)
        child->interruption = number;
    if (signal->si_code == SI_QUEUE)
        sigqueue(child->pid, number, signal->si_value);
    else if (!from_terminal)
        kill(child->pid, number);
}

bool child_wait(struct child *child, uint64_t nanoseconds)
{
    const struct timespec limit = clock_timespec(nanoseconds);
    siginfo_t signal;

    if (child->ended)
        return true;
    if (sigtimedwait(&watched, &signal, nanoseconds == FOREVER ? NULL : &limit) > 0)
        pass_on(child, &signal);
    while (sigtimedwait(&watched, &signal, &(struct timespec){0, 0}) > 0)
        pass_on(child, &signal);
    while (reap(child, -1, WNOHANG))
        continue;
    return child->ended;
}

static bool is_bystander(pid_t pid)
{
    for (size_t i = 0; i < bystander_count; i++) {
        if (bystanders[i] == pid)
            return true;
    }
    return false;
}

bool child_has_survivors(void)
{
    pid_t *children = NULL;
    const size_t count = list_children(&children);
    bool found = false;

    for (size_t i = 0; i < count; i++)
        found |= !is_bystander(children[i]);
    free(children);
    return found;
}

/* Only our own children are signalled: until we reap them, their ids cannot be reused. */
void child_kill(struct child *child)
{
    if (!child->ended && kill(child->pid, SIGKILL) == 0)
        reap(child, child->pid, 0);

    for (bool killed = true; killed;) {
        pid_t *children = NULL;
        const size_t count = list_children(&children);

        killed = false;
        for (size_t i = 0; i < count; i++) {
            if (!is_bystander(children[i]) && kill(children[i], SIGKILL) == 0)
                killed |= reap(child, children[i], 0);
        }
        free(children);
    }
}

void exit_like(int status)
{
    if (WIFEXITED(status))
        exit(WEXITSTATUS(status));

    const int number = WTERMSIG(status);
    sigset_t only;

    fflush(NULL);
    /* A core of the command would overwrite the program's. */
    prctl(PR_SET_DUMPABLE, 0);
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    sigemptyset(&only);
    sigaddset(&only, number);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(128 + number);
}
