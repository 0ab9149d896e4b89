/* conclock compare: times a program on each lock, in interleaved rounds. */
#include "cli/child.h"
#include "cli/comparison.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/preload.h"
#include "cli/program.h"
#include "cli/text.h"
#include "sys/clock.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define DEFAULT_RUNS "10"
#define MOST_RUNS 100000
#define DEFAULT_TIMEOUT "300"

/* How long an interrupted program has to tidy up before it is killed. */
#define GRACE (2 * SECOND)

#define LAST_WORDS_SIZE 200

static const char description[] =
    "Time COMMAND on glibc's locks and on libconclock's, in interleaved rounds.\n"
    "Its output is discarded. If standard input is a file, each run reads it afresh.\n"
    "The exit status is 1 if any run failed.\n\n" LOCKS_HELP;

/* What each run gets as its standard streams. */
struct streams {
    int descriptors[3];
    off_t input_start;
};

static void add_contender(struct comparison *comparison, const char *lock)
{
    for (size_t i = 0; i < comparison->contender_count; i++) {
        if (strcmp(comparison->contenders[i].lock, lock) == 0)
            return;
    }
    /* A missing shim is better found now than after the first slow run. */
    preload_set(NULL, lock);
    comparison->contenders =
        grow(comparison->contenders, comparison->contender_count, sizeof(struct contender));
    comparison->contenders[comparison->contender_count++].lock = lock;
}

static void add_contenders(struct comparison *comparison, const char *locks)
{
    char *const list = format("%s", locks);

    add_contender(comparison, GLIBC_LOCK);
    for (char *rest = list; rest != NULL;)
        add_contender(comparison, lock_named(strsep(&rest, ",")));
    free(list);
    if (comparison->contender_count < 2)
        fail(STATUS_USAGE, "--lock needs a lock to compare with " GLIBC_LOCK);
}

static struct streams open_streams(void)
{
    struct stat input;
    const bool has_input = fstat(STDIN_FILENO, &input) == 0;
    const bool replayable = has_input && S_ISREG(input.st_mode);
    const int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    FILE *const errors = tmpfile();

    if (null < 0 || errors == NULL)
        fail(STATUS_OWN_FAILURE, "cannot make a temporary file: %s", strerror(errno));
    if (has_input && S_ISFIFO(input.st_mode))
        warning("a pipe cannot be read again, so the runs get no input; redirect from a file");
    fcntl(fileno(errors), F_SETFD, FD_CLOEXEC);
    fcntl(fileno(errors), F_SETFL, O_APPEND);
    return (struct streams){
        .descriptors = {replayable ? STDIN_FILENO : null, null, fileno(errors)},
        .input_start = replayable ? lseek(STDIN_FILENO, 0, SEEK_CUR) : 0,
    };
}

static void rewind_streams(const struct streams *streams)
{
    if (lseek(streams->descriptors[STDIN_FILENO], streams->input_start, SEEK_SET) < 0 ||
        ftruncate(streams->descriptors[STDERR_FILENO], 0) != 0)
        fail(STATUS_OWN_FAILURE, "cannot rewind the program's streams: %s", strerror(errno));
}

static char *read_last_line(int file)
{
    char tail[LAST_WORDS_SIZE + 1] = "";
    const off_t size = lseek(file, 0, SEEK_END);
    ssize_t length =
        pread(file, tail, LAST_WORDS_SIZE, size > LAST_WORDS_SIZE ? size - LAST_WORDS_SIZE : 0);

    while (length > 0 && tail[length - 1] == '\n')
        tail[--length] = '\0';
    const char *const newline = strrchr(tail, '\n');
    return length > 0 ? format("%s", newline != NULL ? newline + 1 : tail) : NULL;
}

/* Adds a trial and returns 0, or returns the signal that interrupted it. */
static int run_trial(const struct comparison *comparison, struct contender *contender,
                     const struct streams *streams)
{
    struct child child;
    uint64_t limit = comparison->time_limit;
    uint64_t elapsed = 0;

    rewind_streams(streams);
    preload_set(NULL, contender->lock);
    child_start(&child, comparison->command, streams->descriptors);
    while (elapsed < limit && !child_wait(&child, limit - elapsed)) {
        elapsed = clock_now() - child.started;
        if (child.interruption != 0 && elapsed + GRACE < limit)
            limit = elapsed + GRACE;
    }
    const bool timed_out = !child.ended;
    if (timed_out || child.interruption != 0)
        child_kill(&child);
    if (child.interruption != 0)
        return child.interruption;

    struct trial trial = {child.status, timed_out, child.wall_time, child.cpu_time, NULL};
    if (!trial_succeeded(&trial))
        trial.last_words = read_last_line(streams->descriptors[STDERR_FILENO]);
    contender->trials = grow(contender->trials, contender->trial_count, sizeof trial);
    contender->trials[contender->trial_count++] = trial;
    return 0;
}

/* A terminal gets one line that is rewritten for each run, and a log gets a line for each round. */
static void show_progress(size_t round, size_t rounds, const char *lock)
{
    static size_t rounds_shown;

    if (text_is_terminal(stderr))
        fprintf(stderr, "\r\033[Kround %zu of %zu: %s ", round + 1, rounds, lock);
    else if (rounds_shown <= round)
        fprintf(stderr, "conclock: round %zu of %zu\n", round + 1, rounds);
    rounds_shown = round + 1;
}

/* Returns the status of wait(2) that the command should end with. */
static int run_rounds(const struct comparison *comparison)
{
    const struct streams streams = open_streams();
    const size_t count = comparison->contender_count;
    int status = 0;

    for (size_t round = 0; round < comparison->rounds; round++) {
        for (size_t turn = 0; turn < count; turn++) {
            /* The order rotates, so that no lock always inherits the same one's warm caches. */
            struct contender *const contender = &comparison->contenders[(round + turn) % count];

            if (round > 0 && contender->trials[contender->trial_count - 1].timed_out)
                continue;
            show_progress(round, comparison->rounds, contender->lock);
            const int interruption = run_trial(comparison, contender, &streams);
            if (interruption != 0)
                return W_EXITCODE(0, interruption);
            if (!trial_succeeded(&contender->trials[round]))
                status = W_EXITCODE(STATUS_RUN_FAILED, 0);
        }
    }
    return status;
}

int compare_main(char **arguments)
{
    const char *locks = DEFAULT_LOCK;
    const char *runs = DEFAULT_RUNS;
    const char *timeout = DEFAULT_TIMEOUT;
    const char *json = NULL;
    const char *path = "-";
    const struct option options[] = {
        {"--lock", 'l', "NAME,...", "the locks to try (default: " DEFAULT_LOCK ")", &locks},
        {"--runs", 'n', "N", "runs on each lock (default: " DEFAULT_RUNS ")", &runs},
        {"--timeout", 't', "SECONDS", "the limit for one run (default: " DEFAULT_TIMEOUT ")",
         &timeout},
        {"--json", 0, NULL, "report in JSON", &json},
        {"--output", 'o', "FILE", "write the report to FILE, not to standard output", &path},
        {0},
    };
    struct comparison comparison = {.command = options_parse(arguments, description, options)};

    comparison.rounds = (size_t)option_integer("--runs", runs, 1, MOST_RUNS);
    comparison.time_limit = option_seconds("--timeout", timeout);
    add_contenders(&comparison, locks);
    program_check(comparison.command[0]);
    const struct output output = output_open(path);

    const int status = run_rounds(&comparison);
    if (text_is_terminal(stderr))
        fputs("\r\033[K", stderr);
    if (json != NULL)
        comparison_print_json(&comparison, output_begin(&output));
    else
        comparison_print_text(&comparison, output_begin(&output));
    output_close(&output);
    exit_like(status);
}
