/* The supervisor: reads the arguments, starts the subject, stops and continues it, and watches. */
#include "soak/soak.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

enum {
    LOOKS_PER_SECOND = 20,
    MAX_WORKLOADS = 64,
};

static const struct workload *const tables[] = {
    posix_workloads,
#ifndef SOAK_PTHREAD
    lock_workloads,  sync_workloads, flow_workloads, table_workloads,
#endif
};

struct board *board;

static const struct workload *chosen[MAX_WORKLOADS];
static unsigned chosen_count;

static _Noreturn void usage(void)
{
    fputs("Usage: soak [-c] [-p PATIENCE] [-w WORKLOAD] SECONDS SEED\n"
          "  -c  calm: no signals, cancellations, forks or changes of CPU\n"
          "  -p  fail if a thread stays in one call for this many seconds (default 60)\n"
          "  -w  run only one of:",
          stderr);
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (const struct workload *each = tables[table]; each->name != NULL; each++)
            fprintf(stderr, " %s", each->name);
    }
    fputc('\n', stderr);
    exit(2);
}

static unsigned parse_number(const char *text)
{
    char *end;
    const unsigned long long number = strtoull(text, &end, 10);

    if (*text < '0' || *text > '9' || *end != '\0' || number > UINT32_MAX)
        usage();
    return (unsigned)number;
}

/* With no name, all but the one that hangs on purpose. */
static void choose_workloads(const char *name)
{
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (const struct workload *each = tables[table]; each->name != NULL; each++) {
            if (name != NULL ? strcmp(each->name, name) == 0 : strcmp(each->name, "hang") != 0)
                chosen[chosen_count++] = each;
        }
    }
    if (chosen_count == 0)
        usage();
}

/* A shim that was not loaded would pass. */
static void check_shim(void)
{
#ifdef SOAK_PTHREAD
    const char *shim = getenv("LD_PRELOAD");
    Dl_info found;

    if (shim != NULL && *shim != '\0')
        EXPECT(dladdr(dlsym(RTLD_DEFAULT, "pthread_mutex_lock"), &found) != 0 &&
               strstr(found.dli_fname, shim) != NULL);
#endif
}

/* However short the time, each workload gets a round. */
static _Noreturn void run_subject(void)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prepare_rounds();
    for (unsigned index = 0; index < chosen_count; index++)
        run_round(chosen[index]);
    while (!board->time_is_up)
        run_round(chosen[choose(chosen_count)]);
    exit(EXIT_SUCCESS);
}

static double seconds_now(void)
{
    const struct timespec now = deadline_in(CLOCK_MONOTONIC, 0);

    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool supervise(pid_t subject, unsigned seconds, unsigned patience)
{
    const double end = seconds_now() + seconds;
    int status = -1;

    while (waitpid(subject, &status, WNOHANG) == 0) {
        board->time_is_up = seconds_now() >= end;
        if (watchdog_barks(subject, patience * LOOKS_PER_SECOND)) {
            fprintf(stderr, "soak: a thread is stuck\n");
            watchdog_report(subject);
            kill(subject, SIGKILL);
            waitpid(subject, NULL, 0);
            return false;
        }
        const unsigned stopped_for = choose(4) == 0 ? 1 + choose(15000) : 0;

        if (stopped_for != 0) {
            kill(subject, SIGSTOP);
            nap(stopped_for);
            kill(subject, SIGCONT);
        }
        nap(1000000 / LOOKS_PER_SECOND - stopped_for);
    }
    if (status != 0) {
        fprintf(stderr, "soak: the subject ended: %s\n",
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "failure status");
        watchdog_report(subject);
    }
    return status == 0;
}

int main(int argc, char **argv)
{
    const char *name = NULL;
    unsigned patience = 60;
    bool calm = false;

    for (int option; (option = getopt(argc, argv, "cp:w:")) != -1;) {
        if (option == 'c')
            calm = true;
        else if (option == 'p')
            patience = parse_number(optarg);
        else if (option == 'w')
            name = optarg;
        else
            usage();
    }
    if (argc - optind != 2 || patience == 0 || patience > UINT32_MAX / LOOKS_PER_SECOND)
        usage();
    const unsigned seconds = parse_number(argv[optind]);
    const unsigned seed = parse_number(argv[optind + 1]);

    check_shim();
    choose_workloads(name);
    seed_thread(seed);
    board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    EXPECT(board != MAP_FAILED);
    board->calm = calm;

    const pid_t subject = fork();
    EXPECT(subject >= 0);
    if (subject == 0)
        run_subject();
    if (!supervise(subject, seconds, patience)) {
        fprintf(stderr, "soak: failed in round %" PRIu64 " (%s) of seed %u\n", board->rounds + 1,
                board->workload, seed);
        return EXIT_FAILURE;
    }

    uint64_t calls = 0;
    for (unsigned index = 0; index < SLOTS; index++)
        calls += board->slots[index].calls;
    printf("seed %u: %" PRIu64 " rounds, %" PRIu64 " calls, %" PRIu64 " signals, %" PRIu64
           " cancellations, %" PRIu64 " forks\n",
           seed, board->rounds, calls, board->signals, board->cancellations, board->forks);
    return EXIT_SUCCESS;
}
