#include "cli/comparison.h"

#include "cli/json.h"
#include "cli/memory.h"
#include "cli/statistics.h"
#include "cli/text.h"
#include "sys/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The chance that any interval in a report misses the true ratio. */
#define RISK 0.05

/* Differences below these may be no more than the cost of loading one more library. */
#define LEAST_RATIO 1.01
#define LEAST_TIME MILLISECOND

enum verdict {
    BASELINE,
    FASTER,
    SLOWER,
    SAME,
    UNKNOWN,
    FAILED
};

static const struct {
    const char *key;
    const char *words;
    enum style style;
} verdicts[] = {
    [BASELINE] = {"baseline", "", STYLE_PLAIN},
    [FASTER] = {"faster", "faster", STYLE_GOOD},
    [SLOWER] = {"slower", "slower", STYLE_BAD},
    [SAME] = {"no-difference", "no difference seen", STYLE_PLAIN},
    [UNKNOWN] = {"too-few-runs", "too few runs to tell", STYLE_PLAIN},
    [FAILED] = {"failed", "failed", STYLE_BAD},
};

struct summary {
    size_t successes;
    double wall_time;
    double cpu_time;
    struct estimate speedup;
    enum verdict verdict;
};

static enum verdict judge(struct estimate speedup, double time_saved)
{
    if (isnan(speedup.low))
        return UNKNOWN;
    if (speedup.low > 1 && speedup.value >= LEAST_RATIO && time_saved >= LEAST_TIME)
        return FASTER;
    if (speedup.high < 1 && speedup.value <= 1 / LEAST_RATIO && -time_saved >= LEAST_TIME)
        return SLOWER;
    return SAME;
}

/* Each run is set against glibc's in the same round, so that the machine's drift cancels. */
static struct summary summarise(const struct comparison *comparison, size_t index)
{
    const struct contender *const baseline = &comparison->contenders[0];
    const struct contender *const contender = &comparison->contenders[index];
    const size_t count = contender->trial_count;
    double *const walls = allocate(count, sizeof *walls);
    double *const cpus = allocate(count, sizeof *cpus);
    double *const ratios = allocate(count, sizeof *ratios);
    double *const savings = allocate(count, sizeof *savings);
    struct summary summary = {0};
    size_t pairs = 0;

    for (size_t round = 0; round < count; round++) {
        const struct trial *const trial = &contender->trials[round];

        if (!trial_succeeded(trial))
            continue;
        walls[summary.successes] = (double)trial->wall_time;
        cpus[summary.successes++] = (double)trial->cpu_time;
        if (index > 0 && round < baseline->trial_count &&
            trial_succeeded(&baseline->trials[round])) {
            ratios[pairs] = (double)baseline->trials[round].wall_time / (double)trial->wall_time;
            savings[pairs++] = (double)baseline->trials[round].wall_time - (double)trial->wall_time;
        }
    }
    summary.wall_time = median(walls, summary.successes);
    summary.cpu_time = median(cpus, summary.successes);
    summary.speedup =
        estimate_ratio(ratios, pairs, RISK / (double)(comparison->contender_count - 1));
    if (count > 0 && summary.successes == 0)
        summary.verdict = FAILED;
    else
        summary.verdict = index == 0 ? BASELINE : judge(summary.speedup, median(savings, pairs));

    free(savings);
    free(ratios);
    free(cpus);
    free(walls);
    return summary;
}

static void print_row(const struct comparison *comparison, size_t index, FILE *stream)
{
    const struct contender *const contender = &comparison->contenders[index];
    const struct summary summary = summarise(comparison, index);
    const struct estimate speedup = summary.speedup;
    const bool timed = summary.successes > 0;
    char *const runs = format("%zu/%zu", summary.successes, contender->trial_count);
    char *ratio = NULL;

    if (!isnan(speedup.low))
        ratio = format("%.2fx (%.2f to %.2f)", speedup.value, speedup.low, speedup.high);
    else
        ratio = isnan(speedup.value) ? format("-") : format("%.2fx", speedup.value);

    text_print(stream, STYLE_NAME, "%-9s", contender->lock);
    fprintf(stream, "%7s %10s %10s", runs, timed ? text_duration(summary.wall_time).text : "-",
            timed ? text_duration(summary.cpu_time).text : "-");
    if (summary.verdict != BASELINE) {
        fprintf(stream, "   %-22s ", ratio);
        text_print(stream, verdicts[summary.verdict].style, "%s", verdicts[summary.verdict].words);
    }
    fputc('\n', stream);
    free(ratio);
    free(runs);
}

static void print_failures(const struct comparison *comparison, const struct contender *contender,
                           FILE *stream)
{
    for (size_t round = 0; round < contender->trial_count; round++) {
        const struct trial *const trial = &contender->trials[round];

        if (trial_succeeded(trial))
            continue;
        text_print(stream, STYLE_BAD, "%s failed in round %zu", contender->lock, round + 1);
        if (trial->timed_out)
            fprintf(stream, ": timed out after %s, and was not run again",
                    text_duration((double)comparison->time_limit).text);
        else if (WIFSIGNALED(trial->status))
            fprintf(stream, ": killed by signal %d (%s)", WTERMSIG(trial->status),
                    strsignal(WTERMSIG(trial->status)));
        else
            fprintf(stream, ": exit status %d", WEXITSTATUS(trial->status));
        if (trial->last_words != NULL)
            text_print(stream, STYLE_PLAIN, ": %s", trial->last_words);
        fputc('\n', stream);
    }
}

void comparison_print_text(const struct comparison *comparison, FILE *stream)
{
    text_print(stream, STYLE_BOLD, "%-9s%7s %10s %10s   %s\n", "lock", "runs", "wall time",
               "CPU time", "speed-up over glibc");
    for (size_t i = 0; i < comparison->contender_count; i++)
        print_row(comparison, i, stream);
    fputc('\n', stream);
    text_print(
        stream, STYLE_DIM,
        "Times are medians of the runs that succeeded. Ranges hold with %.0f%% confidence.\n",
        100 * (1 - RISK));
    for (size_t i = 0; i < comparison->contender_count; i++)
        print_failures(comparison, &comparison->contenders[i], stream);
}

static void write_time(struct json *json, const char *key, double nanoseconds)
{
    if (isnan(nanoseconds))
        json_null(json, key);
    else
        json_unsigned(json, key, (uint64_t)nanoseconds);
}

static void write_trial(struct json *json, const struct trial *trial)
{
    json_begin_object(json, NULL);
    json_bool(json, "succeeded", trial_succeeded(trial));
    json_bool(json, "timed_out", trial->timed_out);
    json_wait_status(json, trial->status);
    json_unsigned(json, "wall_ns", trial->wall_time);
    json_unsigned(json, "cpu_ns", trial->cpu_time);
    json_string(json, "error", trial->last_words);
    json_end_object(json);
}

void comparison_print_json(const struct comparison *comparison, FILE *stream)
{
    struct json json = json_begin_report(stream, "compare", comparison->command);

    json_unsigned(&json, "rounds", comparison->rounds);
    json_unsigned(&json, "timeout_ns", comparison->time_limit);
    json_number(&json, "confidence", 1 - RISK);
    json_begin_array(&json, "locks");
    for (size_t i = 0; i < comparison->contender_count; i++) {
        const struct contender *const contender = &comparison->contenders[i];
        const struct summary summary = summarise(comparison, i);

        json_begin_object(&json, NULL);
        json_string(&json, "name", contender->lock);
        json_string(&json, "verdict", verdicts[summary.verdict].key);
        write_time(&json, "wall_ns", summary.wall_time);
        write_time(&json, "cpu_ns", summary.cpu_time);
        json_number(&json, "speedup", summary.speedup.value);
        json_number(&json, "speedup_low", summary.speedup.low);
        json_number(&json, "speedup_high", summary.speedup.high);
        json_unsigned(&json, "failures", contender->trial_count - summary.successes);
        json_begin_array(&json, "runs");
        for (size_t round = 0; round < contender->trial_count; round++)
            write_trial(&json, &contender->trials[round]);
        json_end_array(&json);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
}
