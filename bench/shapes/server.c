/* Servers under load. serve.sh does the work, and gives the shim to the server alone. */
#include "shapes/command.h"
#include "shapes/locks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void run(const struct trial *trial, struct result *result)
{
    const char *name = trial->shape->name;
    const char *const arguments[] = {
        "bash", (BENCH_SOURCES "/shapes/serve.sh"), name, trial->quick ? "10" : "1", trial->preload,
        NULL,
    };
    char *end = NULL;

    command_prepare(trial);
    unsetenv("LD_PRELOAD");
    command_run(arguments,
                strcmp(name, "mariadb") == 0 ? "mariadb-server-core, mariadb-client-core, sysbench"
                                             : "memcached, libmemcached-tools",
                result);

    const double rate = strtod(command_last_words(), &end);

    if (rate <= 0 || *end != '\0')
        trial_fail("the client reported no rate: %s", command_last_words());
    result->figure[FIGURE_SCORE] = rate;
    /* These would be mostly the server's start and end. */
    result->figure[FIGURE_SECONDS] = NAN;
    result->figure[FIGURE_CPUS] = NAN;
}

const struct family server_family = {
    .name = "server",
    .summary = "requests a second to a server, from eight clients on a private socket",
    .shapes = "mariadb memcached",
    .contenders = pthread_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .unit = "req/s",
    .extra_seconds = 120,
    .run = run,
};
