#include "frame/machine.h"

#include "frame/options.h"
#include "frame/text.h"

#include <errno.h>
#include <ftw.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static char scratch[PATH_MAX];

static cpu_set_t usable_cpus(void)
{
    cpu_set_t cpus;

    if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        die("cannot read the set of CPUs: %s", strerror(errno));
    return cpus;
}

uint32_t machine_cpus(void)
{
    const cpu_set_t cpus = usable_cpus();

    return (uint32_t)CPU_COUNT(&cpus);
}

void machine_allow(const cpu_set_t *cpus)
{
    if (sched_setaffinity(0, sizeof *cpus, cpus) != 0)
        die("cannot change the set of CPUs: %s", strerror(errno));
}

cpu_set_t machine_pin(uint32_t index)
{
    const cpu_set_t usable = usable_cpus();
    cpu_set_t one;
    size_t cpu = 0;

    for (uint32_t skip = index % (uint32_t)CPU_COUNT(&usable); skip > 0 || !CPU_ISSET(cpu, &usable);
         cpu++)
        skip -= CPU_ISSET(cpu, &usable) ? 1 : 0;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    machine_allow(&one);
    return usable;
}

void machine_start_neighbours(void)
{
    const pid_t parent = getpid();

    for (uint32_t left = machine_cpus(); left > 0; left--) {
        const pid_t child = fork();

        if (child < 0)
            die("cannot start a neighbour: %s", strerror(errno));
        if (child > 0)
            continue;
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
            _exit(1);
        for (;;)
            continue;
    }
}

const char *machine_build_folder(void)
{
    static char program[PATH_MAX];
    static const char *folder;

    if (!folder) {
        if (!realpath("/proc/self/exe", program))
            die("cannot find this program's file: %s", strerror(errno));
        folder = dirname(dirname(program));
    }
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    if (nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0)
        fprintf(stderr, "harness: cannot remove %s: %s\n", scratch, strerror(errno));
}

const char *machine_make_scratch(void)
{
    const char *parent = getenv("TMPDIR");

    if (!parent || !*parent)
        parent = "/tmp";
    text_format(scratch, sizeof scratch, "%s/conclock-bench.XXXXXX", parent);
    if (!mkdtemp(scratch))
        die("cannot make a folder in %s: %s", parent, strerror(errno));
    atexit(remove_scratch);
    return scratch;
}
