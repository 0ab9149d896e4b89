/* A row for each shape and contender. A figure that was not measured is an empty field. */
#include "frame/report.h"

#include <errno.h>
#include <math.h>
#include <string.h>

static const char *const figure_names[FIGURE_COUNT] = {
    [FIGURE_SCORE] = "median",
    [FIGURE_SECONDS] = "seconds",
    [FIGURE_CPUS] = "cpus",
    [FIGURE_WAIT_90] = "wait_90_us",
    [FIGURE_WAIT_99] = "wait_99_us",
    [FIGURE_WAIT_999] = "wait_999_us",
    [FIGURE_WAIT_LONGEST] = "wait_longest_us",
    [FIGURE_LEAST_SHARE] = "least_share",
    [FIGURE_MOST_SHARE] = "most_share",
    [FIGURE_EXTRA] = "extra",
};

static void flush(FILE *file)
{
    if (fflush(file) != 0)
        die("cannot write the CSV file: %s", strerror(errno));
}

FILE *csv_open(const char *path)
{
    FILE *file = fopen(path, "we");

    if (!file)
        die("cannot write %s: %s", path, strerror(errno));
    fputs("family,shape,threads,contender,status,rounds,unit", file);
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
        fprintf(file, ",%s", figure_names[figure]);
    fputs(",extra_name,lowest,highest,baseline,to_baseline,rival,to_rival\n", file);
    flush(file);
    return file;
}

static void add_text(FILE *file, const char *text)
{
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";

    fprintf(file, ",%s", quote);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    fputs(quote, file);
}

static void add_number(FILE *file, double value)
{
    fputc(',', file);
    if (isfinite(value))
        fprintf(file, "%.6g", value);
}

void csv_write(FILE *file, const struct lineup *lineup)
{
    const struct shape *shape = lineup->shape;

    for (uint32_t i = 0; i < lineup->count; i++) {
        const struct entrant *entrant = &lineup->entrant[i];

        fprintf(file, "%s,%s,%u", shape->family->name, shape->name, shape->threads);
        add_text(file, entrant->name);
        add_text(file, status_name(entrant->status));
        add_number(file, entrant->rounds);
        add_text(file, family_unit(shape->family));
        for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
            add_number(file, entrant->median.figure[figure]);
        add_text(file, shape->family->extra ? shape->family->extra : "");
        add_number(file, entrant->lowest);
        add_number(file, entrant->highest);
        add_text(file, lineup->baseline ? lineup->baseline->name : "");
        add_number(file, entrant->to_baseline);
        add_text(file, entrant->rival ? entrant->rival->name : "");
        add_number(file, entrant->to_rival);
        fputc('\n', file);
    }
    flush(file);
}
