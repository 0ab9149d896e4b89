/*
 * Which schedules are run.
 *
 * A run is a series of choices, each with a default. A schedule lists where it departs from the
 * defaults, as "choice:option,...", and is all that a replay needs. The exhaustive search runs one,
 * notes the options that it passed over after its last departure, and then tries each of those
 * that the bound allows. It drops a run that reaches a state in which another has been.
 */
#include "engine.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_DEPARTURES 64
#define MOST_FAILURES 20
#define MOST_BRANCHES (1 << 18)
/* States remembered. One that is forgotten is only explored again. */
#define VISITED_SIZE (1 << 22)
#define SPARE_MASK UINT64_C(15)

struct departure {
    uint32_t choice;
    int option;
};

struct branch {
    struct departure departure;
    int cost;
};

static enum {
    EXHAUSTIVE,
    RANDOM,
    REPLAY
} mode;
static struct departure schedule[MOST_DEPARTURES];
static int schedule_length;
static int departures_made;
static uint32_t choices_made;
static int spare_disturbances;
static uint64_t schedules_run;

static struct branch branches[MOST_BRANCHES];
static int branch_count;
static uint64_t visited[VISITED_SIZE];
/* Mixed into each state, so that a new pass starts with none visited. */
static uint64_t pass;
static bool widened;

static uint64_t dice;
static uint64_t rarity;

static uint64_t roll(uint64_t sides)
{
    dice += UINT64_C(0x9e3779b97f4a7c15);
    return (mix(mix(dice, 0), 0) >> 11) % sides;
}

static int choose_at_random(uint32_t choice, int count, int free)
{
    /* A choice that comes up at every point must be rare, or only the first few would be tried. */
    const int option = roll(rarity) == 0             ? (int)roll((uint64_t)count)
                       : run.self->interrupt != NULL ? 0
                                                     : (int)roll((uint64_t)free);

    if (option != 0) {
        schedule[schedule_length++] = (struct departure){choice, option};
        departures_made++;
    }
    return option;
}

int choose(int count, int free, bool offered)
{
    const uint32_t choice = choices_made++;

    if (departures_made < schedule_length) {
        if (schedule[departures_made].choice != choice)
            return 0;
        if (schedule[departures_made].option >= count)
            die("the schedule does not fit this scenario and this build");
        return schedule[departures_made++].option;
    }
    if (!offered || count == 1 || mode == REPLAY)
        return 0;
    if (mode == RANDOM)
        return schedule_length < MOST_DEPARTURES ? choose_at_random(choice, count, free) : 0;
    for (int option = 1; option < (spare_disturbances > 0 ? count : free); option++) {
        if (branch_count == MOST_BRANCHES || schedule_length == MOST_DEPARTURES)
            model_fail("hang: the run has too many choices to explore");
        branches[branch_count++] = (struct branch){{choice, option}, option >= free};
    }
    return 0;
}

bool search_is_open(void)
{
    if (departures_made < schedule_length)
        return schedule[departures_made].choice == choices_made;
    return mode != EXHAUSTIVE || spare_disturbances > 0;
}

void search_visit(uint64_t state)
{
    if (mode != EXHAUSTIVE || departures_made < schedule_length)
        return;

    const uint64_t key = mix(state, pass);
    uint64_t *const slot = &visited[(key >> 32) % VISITED_SIZE];

    if ((*slot ^ key) <= SPARE_MASK && (*slot & SPARE_MASK) >= (uint64_t)spare_disturbances)
        run_stop();
    *slot = (key & ~SPARE_MASK) | (uint64_t)spare_disturbances;
}

void search_widen(void)
{
    widened = true;
}

static bool run_schedule(const struct scenario *scenario)
{
    departures_made = 0;
    choices_made = 0;
    schedules_run++;
    return run_once(scenario);
}

/* On failure, leaves the schedule that failed. */
static bool explore(const struct scenario *scenario, int spare)
{
    const int first = branch_count;

    spare_disturbances = spare;
    if (!run_schedule(scenario))
        return false;
    for (int i = first, end = branch_count; i < end; i++) {
        schedule[schedule_length++] = branches[i].departure;
        if (!explore(scenario, spare - branches[i].cost))
            return false;
        schedule_length--;
    }
    branch_count = first;
    return true;
}

static bool exhaust(const struct scenario *scenario, int bound)
{
    mode = EXHAUSTIVE;
    do {
        pass++;
        widened = false;
        schedule_length = 0;
        if (!explore(scenario, bound))
            return false;
    } while (widened);
    return true;
}

/* Goes on after a failure, to leave the shortest schedule that fails. */
static bool sample(const struct scenario *scenario, uint64_t runs, uint64_t seed)
{
    struct departure shortest[MOST_DEPARTURES];
    int shortest_length = INT_MAX;
    uint64_t failures = 0;

    mode = RANDOM;
    dice = mix(seed, 0);
    for (uint64_t i = 0; i < runs && failures < MOST_FAILURES; i++) {
        rarity = UINT64_C(2) << (i % 5);
        schedule_length = 0;
        if (run_schedule(scenario))
            continue;
        failures++;
        if (schedule_length < shortest_length) {
            shortest_length = schedule_length;
            memcpy(shortest, schedule, sizeof schedule);
        }
    }
    if (failures > 0) {
        schedule_length = shortest_length;
        memcpy(schedule, shortest, sizeof schedule);
    }
    return failures == 0;
}

static bool show(const struct scenario *scenario)
{
    mode = REPLAY;
    run.tracing = true;
    if (run_schedule(scenario))
        return true;
    printf("failure: %s\nschedule: %s", run.failure, schedule_length == 0 ? "0:0" : "");
    for (int i = 0; i < schedule_length; i++)
        printf("%s%" PRIu32 ":%d", i > 0 ? "," : "", schedule[i].choice, schedule[i].option);
    putchar('\n');
    return false;
}

struct search_result search(const struct scenario *scenario, int bound, uint64_t random_runs,
                            uint64_t seed)
{
    bool passed = true;

    /*
     * Low bounds first, whose failures are the easiest to read. Then the random runs, which find
     * nearly every contested word, so that the dearest pass seldom has to be repeated.
     */
    for (int low = 0; passed && low < bound && low < 2; low++)
        passed = exhaust(scenario, low);
    passed = passed && sample(scenario, random_runs, seed) && exhaust(scenario, bound);
    if (!passed && show(scenario))
        die("a failure did not replay");
    return (struct search_result){schedules_run, passed};
}

bool replay(const struct scenario *scenario, const char *text)
{
    char *end = NULL;

    do {
        const unsigned long choice = strtoul(end != NULL ? end + 1 : text, &end, 10);
        const long option = *end == ':' ? strtol(end + 1, &end, 10) : -1;

        if (option < 0 || option > INT16_MAX || choice > UINT32_MAX ||
            (*end != ',' && *end != '\0') || schedule_length == MOST_DEPARTURES)
            die("'%s' is not a schedule", text);
        if (option != 0)
            schedule[schedule_length++] = (struct departure){(uint32_t)choice, (int)option};
    } while (*end == ',');
    return show(scenario);
}
