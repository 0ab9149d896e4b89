/* The benchmark harness. doc/performance.md gives the method, and frame/family.h the terms. */
#include "frame/report.h"
#include "frame/shapes.h"
#include "frame/text.h"
#include "frame/trial.h"

#include <string.h>

static struct shapes shapes;
static struct lineup lineup;

static bool any_shape_admits(const char *word)
{
    for (uint32_t i = 0; i < shapes.count; i++)
        if (lineup_admits(shapes.shape[i].family, word))
            return true;
    return false;
}

/* Finds every mistake before the first run, and drops the shapes that none of `names` can run. */
static void check_contenders(const char *names)
{
    uint32_t kept = 0;

    for (struct words words = {.rest = names, .separator = ','}; words_next(&words);)
        if (!any_shape_admits(words.word))
            die("'%s' is not a contender for these shapes; --list shows them", words.word);
    for (uint32_t i = 0; i < shapes.count; i++) {
        lineup_choose(&lineup, &shapes.shape[i], names);
        for (uint32_t j = 0; j < lineup.count; j++)
            if (lineup.entrant[j].status == STATUS_MISSING)
                die("%s: %s", lineup.entrant[j].name, lineup.entrant[j].message);
        if (lineup.count > 0)
            shapes.shape[kept++] = shapes.shape[i];
    }
    shapes.count = kept;
}

/* Each round starts one contender further on, so that drift and running order favour nobody. */
static void run_rounds(const struct options *options)
{
    for (uint32_t round = 0; round < options->rounds; round++) {
        for (uint32_t turn = 0; turn < lineup.count; turn++) {
            struct entrant *entrant = &lineup.entrant[(round + turn) % lineup.count];

            if (entrant->status == STATUS_OK) {
                report_progress(lineup.shape, entrant, options->rounds);
                trial_launch(lineup.shape, entrant, options);
            }
        }
    }
}

static uint32_t count_failures(void)
{
    uint32_t failures = 0;

    for (uint32_t i = 0; i < lineup.count; i++)
        failures +=
            lineup.entrant[i].status == STATUS_FAILED ||
            (lineup.entrant[i].status == STATUS_COLLAPSED && !lineup.shape->family->may_collapse);
    return failures;
}

int main(int count, char **arguments)
{
    if (count == 3 && strcmp(arguments[1], TRIAL_ARGUMENT) == 0)
        trial_main(arguments[2]);

    const struct options options = options_parse(count, arguments);
    uint32_t failures = 0;

    if (options.list) {
        report_families();
        return 0;
    }
    shapes_choose(&shapes, &options);
    if (options.contenders)
        check_contenders(options.contenders);

    FILE *csv = options.csv ? csv_open(options.csv) : NULL;

    for (uint32_t i = 0; i < shapes.count; i++) {
        lineup_choose(&lineup, &shapes.shape[i], options.contenders);
        run_rounds(&options);
        lineup_rank(&lineup);
        report_table(&lineup, i + 1, shapes.count);
        if (csv)
            csv_write(csv, &lineup);
        failures += count_failures();
    }
    if (failures > 0)
        fprintf(stderr, "harness: %u of the results above went wrong\n", failures);
    return failures > 0;
}
