#include "shapes/command.h"

#include "frame/team.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define ERRORS_FILE "stderr"
#define EXIT_SKIP 77

void command_prepare(const struct trial *trial)
{
    trial_require_bound(trial, (void (*)(void))pthread_mutex_lock);
    if (chdir(trial->scratch) != 0)
        trial_fail("cannot enter %s: %s", trial->scratch, strerror(errno));
}

const char *command_last_words(void)
{
    static char line[160];
    FILE *file = fopen(ERRORS_FILE, "re");

    line[0] = '\0';
    if (file) {
        while (fgets(line, sizeof line, file))
            line[strcspn(line, "\n")] = '\0';
        fclose(file);
    }
    return line;
}

static int spawn(pid_t *child, const char *const *arguments)
{
    /* posix_spawnp() changes nothing, though its prototype does not say so. */
    char *const *const vector = (char *const *)(uintptr_t)arguments;
    posix_spawn_file_actions_t files;

    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, ERRORS_FILE,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);

    const int error = posix_spawnp(child, arguments[0], &files, NULL, vector, environ);

    posix_spawn_file_actions_destroy(&files);
    return error;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

void command_run(const char *const *arguments, const char *package, struct result *result)
{
    const uint64_t started = team_now();
    struct rusage usage;
    pid_t child = 0;
    int status = 0;
    const int error = spawn(&child, arguments);

    if (error == ENOENT)
        trial_skip("needs %s", package);
    if (error != 0 || wait4(child, &status, 0, &usage) != child)
        trial_fail("cannot run %s: %s", arguments[0], strerror(error != 0 ? error : errno));

    const double seconds = (double)(team_now() - started) / 1e9;

    if (WIFSIGNALED(status))
        trial_fail("%s: %s", arguments[0], strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) == EXIT_SKIP)
        trial_skip("needs %s", package);
    if (WEXITSTATUS(status) != 0)
        trial_fail("exit status %d: %s", WEXITSTATUS(status), command_last_words());
    result->figure[FIGURE_SECONDS] = seconds;
    result->figure[FIGURE_CPUS] =
        (seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)) / seconds;
}
