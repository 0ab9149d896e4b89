#include "frame/report.h"

#include "frame/shapes.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

const char *status_name(enum status status)
{
    static const char *const names[] = {
        [STATUS_OK] = "ok",
        [STATUS_MISSING] = "missing",
        [STATUS_COLLAPSED] = "collapsed",
        [STATUS_FAILED] = "failed",
    };

    return names[status];
}

const char *family_unit(const struct family *family)
{
    return family->unit ? family->unit : "Mops/s";
}

void report_families(void)
{
    for (size_t i = 0; family_at(i); i++) {
        const struct family *family = family_at(i);

        printf("%s%s\n", i > 0 ? "\n" : "", family->name);
        if (family->pattern)
            printf("  %s: %s\n", family->pattern, family->summary);
        else
            printf("  %s\n", family->summary);
        printf("  shapes: %s\n  contenders:", family->shapes);
        for (const struct contender *contender = family->contenders; contender->name; contender++)
            printf(" %s", contender->name);
        putchar('\n');
    }
}

void report_progress(const struct shape *shape, const struct entrant *entrant, uint32_t rounds)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, ERASE_LINE "%s: round %u of %u, %s", shape->name, entrant->rounds + 1,
                rounds, entrant->name);
}

/* Three figures or so, and never an exponent. */
static void print_number(double value, int width)
{
    const int decimals = (value < 100) + (value < 10) + (value < 1) + (value < 0.1);

    if (isnan(value))
        printf(" %*s", width, "-");
    else
        printf(" %*.*f", width, value == 0 ? 0 : decimals, value);
}

static void print_row(const struct entrant *entrant, const struct family *family)
{
    const double *figure = entrant->median.figure;

    printf("  %-14s", entrant->name);
    if (entrant->status != STATUS_OK) {
        printf(" %s: %s\n", status_name(entrant->status), entrant->message);
        return;
    }
    print_number(figure[FIGURE_SCORE], 8);
    printf(" %5.0f%% %6.2f", (entrant->highest - entrant->lowest) / figure[FIGURE_SCORE] * 100,
           entrant->to_baseline);
    print_number(figure[FIGURE_CPUS], 5);
    print_number(figure[FIGURE_WAIT_999], 8);
    print_number(figure[FIGURE_WAIT_LONGEST], 8);
    if (isnan(figure[FIGURE_LEAST_SHARE]))
        printf(" %10s", "-");
    else
        printf(" %5.2f-%-4.2f", figure[FIGURE_LEAST_SHARE], figure[FIGURE_MOST_SHARE]);
    if (family->extra)
        print_number(figure[FIGURE_EXTRA], (int)strlen(family->extra) + 1);
    if (entrant->rival)
        printf("  %.2fx %s", entrant->to_rival, entrant->rival->name);
    putchar('\n');
}

void report_table(const struct lineup *lineup, uint32_t position, uint32_t shapes)
{
    const struct family *family = lineup->shape->family;

    if (isatty(STDERR_FILENO))
        fputs(ERASE_LINE, stderr);
    printf("%s[%u/%u] %s%s\n", position > 1 ? "\n" : "", position, shapes, lineup->shape->name,
           family->lower_is_better ? " (lower is better)" : "");
    printf("  %-14s %8s %6s %6s %5s %8s %8s %10s", "", family_unit(family), "spread", "ratio",
           "CPUs", "99.9% us", "worst us", "shares");
    if (family->extra)
        printf("  %s", family->extra);
    puts("  to best peer");
    for (uint32_t i = 0; i < lineup->count; i++)
        print_row(&lineup->entrant[i], family);
    fflush(stdout);
}
