/* The model checker's command line. Exits with 0 if all passed, 1 if one failed, and 2 if unable.
 */
#include "engine.h"

#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_SCENARIOS 512

static const char usage[] =
    "usage: explore [OPTION]... OBJECT PATTERN...\n"
    "Runs the scenarios in OBJECT whose names, SUBJECT/NAME, match a pattern.\n"
    "  --list             print their names\n"
    "  --bound N          explore up to N disturbances, not each scenario's own number\n"
    "  --random N         then N random schedules (default 5000)\n"
    "  --seed N           for those (default 1)\n"
    "  --replay SCHEDULE  run one schedule, as a failure printed it\n"
    "  --count            count cache traffic and system calls instead of checking\n";

static struct scenario scenarios[MOST_SCENARIOS];
static int scenario_count;

static struct {
    bool list;
    bool count;
    int bound;
    uint64_t random_runs;
    uint64_t seed;
    const char *schedule;
} settings = {.bound = -1, .random_runs = 5000, .seed = 1};

void model_register(const struct scenario *scenario)
{
    if (scenario_count == MOST_SCENARIOS)
        die("too many scenarios");
    scenarios[scenario_count++] = *scenario;
}

static uint64_t number(const char *text, uint64_t most)
{
    char *end = NULL;

    errno = 0;

    const uint64_t value = strtoull(text, &end, 10);

    if (*text < '0' || *text > '9' || *end != '\0' || errno != 0 || value > most)
        die("'%s' is not a number from 0 to %" PRIu64, text, most);
    return value;
}

static void parse(int count, char **arguments)
{
    static const struct option options[] = {
        {"list", no_argument, NULL, 'l'},
        {"count", no_argument, NULL, 'c'},
        {"bound", required_argument, NULL, 'b'},
        {"random", required_argument, NULL, 'n'},
        {"seed", required_argument, NULL, 's'},
        {"replay", required_argument, NULL, 'r'},
        {0},
    };
    int option = 0;

    while ((option = getopt_long(count, arguments, "", options, NULL)) != -1 && option != '?') {
        settings.list |= option == 'l';
        settings.count |= option == 'c';
        if (option == 'b')
            settings.bound = (int)number(optarg, 15);
        else if (option == 'n')
            settings.random_runs = number(optarg, UINT64_MAX);
        else if (option == 's')
            settings.seed = number(optarg, UINT64_MAX);
        else if (option == 'r')
            settings.schedule = optarg;
    }
    if (option == '?' || count - optind < 2) {
        fputs(usage, stderr);
        exit(2);
    }
}

static bool check(const struct scenario *scenario, const char *object, const char *name)
{
    if (settings.count)
        return traffic_report(scenario);
    if (settings.schedule != NULL)
        return replay(scenario, settings.schedule);

    const int bound = settings.bound >= 0 ? settings.bound : scenario->bound;
    const struct search_result result =
        search(scenario, bound, settings.random_runs, settings.seed);

    printf("%s: %s %s (bound %d, %" PRIu64 " schedules)\n", result.passed ? "PASS" : "FAIL", object,
           name, bound, result.schedules);
    return result.passed;
}

/* In a process of its own, so that nothing that one search has learnt bears on the next. */
static int check_apart(const struct scenario *scenario, const char *object, const char *name)
{
    int status = 0;

    fflush(stdout);

    const pid_t child = fork();

    if (child == 0)
        exit(check(scenario, object, name) ? 0 : 1);
    if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
        die("the check of %s did not finish", name);
    return WEXITSTATUS(status);
}

int main(int count, char **arguments)
{
    int worst = 0;

    parse(count, arguments);

    const char *const object = arguments[optind];

    subject_load(object);
    threads_setup();
    if (settings.count)
        traffic_print_heading();
    for (int pattern = optind + 1; pattern < count; pattern++) {
        int matches = 0;

        for (int i = 0; i < scenario_count; i++) {
            char name[128];

            snprintf(name, sizeof name, "%s/%s", scenarios[i].subject, scenarios[i].name);
            if (fnmatch(arguments[pattern], name, 0) != 0)
                continue;
            matches++;
            if (settings.list) {
                puts(name);
                continue;
            }

            const int status = check_apart(&scenarios[i], object, name);

            worst = status > worst ? status : worst;
        }
        if (matches == 0)
            die("no scenario matches '%s'", arguments[pattern]);
    }
    return worst;
}
