#include "frame/shapes.h"

#include "frame/machine.h"
#include "frame/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

/* A sweep goes on to this many threads for each CPU, to show what a shortage of CPUs does. */
#define SWEEP_CROWDING 4U

const struct family *family_at(size_t index)
{
    size_t locks = 0;

    while (lock_families[locks])
        locks++;
    return index < locks ? lock_families[index] : struct_families[index - locks];
}

static bool fits_pattern(struct shape *shape)
{
    struct words pattern = {.rest = shape->family->pattern, .separator = '/'};
    struct words name = {.rest = shape->name, .separator = '/'};
    uint32_t found = 0;

    while (words_next(&pattern)) {
        if (!words_next(&name))
            return false;
        if (!isupper((unsigned char)pattern.word[0]) || pattern.word[1] != '\0') {
            if (strcmp(pattern.word, name.word) != 0)
                return false;
        } else if (found == MOST_NUMBERS || !parse_number(name.word, &shape->numbers[found++])) {
            return false;
        } else if (pattern.word[0] == 'T') {
            shape->threads = shape->numbers[found - 1];
        }
    }
    return !name.rest;
}

static void check_numbers(const struct shape *shape)
{
    const struct family *family = shape->family;

    if (words_contain(family->pattern, '/', "T") &&
        (shape->threads < 1 || shape->threads > MOST_THREADS))
        die("%s: T must be from 1 to %u", shape->name, MOST_THREADS);

    const char *reason = family->refuse ? family->refuse(shape) : NULL;

    if (reason)
        die("%s: %s", shape->name, reason);
}

struct shape shape_parse(const char *name)
{
    for (size_t i = 0; family_at(i); i++) {
        struct shape shape = {.family = family_at(i)};

        text_format(shape.name, sizeof shape.name, "%s", name);
        if (shape.family->pattern && fits_pattern(&shape)) {
            check_numbers(&shape);
            return shape;
        }
        /* A standard shape may be a plain word. */
        if (words_contain(shape.family->shapes, ' ', name))
            return shape;
    }
    die("'%s' is neither a shape nor a family; --list shows them", name);
}

static bool passes(const struct shape *shape, const char *filter)
{
    for (struct words patterns = {.rest = filter, .separator = ','}; words_next(&patterns);)
        if (fnmatch(patterns.word, shape->name, 0) == 0 ||
            fnmatch(patterns.word, shape->family->name, 0) == 0)
            return true;
    return !filter;
}

static void add_one(struct shapes *shapes, const char *name, const char *filter)
{
    const struct shape shape = shape_parse(name);

    for (uint32_t i = 0; i < shapes->count; i++)
        if (strcmp(shapes->shape[i].name, name) == 0)
            return;
    if (shapes->count == MOST_SHAPES)
        die("more than %u shapes", MOST_SHAPES);
    if (passes(&shape, filter))
        shapes->shape[shapes->count++] = shape;
}

/* Powers of two, and the number of CPUs itself. */
static uint32_t next_in_sweep(uint32_t threads, uint32_t cpus)
{
    uint32_t power = 1;

    while (power <= threads)
        power *= 2;
    return threads < cpus && cpus < power ? cpus : power;
}

static void add_sweep(struct shapes *shapes, const char *name, const char *filter)
{
    const uint32_t cpus = machine_cpus();
    const char *mark = strchr(name, 'N');

    if (!mark || !words_contain(name, '/', "N")) {
        add_one(shapes, name, filter);
        return;
    }
    for (uint32_t threads = 1; threads <= cpus * SWEEP_CROWDING;
         threads = next_in_sweep(threads, cpus)) {
        char filled[sizeof shapes->shape->name];

        text_format(filled, sizeof filled, "%.*s%u%s", (int)(mark - name), name, threads, mark + 1);
        add_one(shapes, filled, filter);
    }
}

/* Adds the standard shapes of the family with this name, or of all. Returns whether any has it. */
static bool add_families(struct shapes *shapes, const char *name, const char *filter)
{
    bool found = false;

    for (size_t i = 0; family_at(i); i++) {
        if (name && strcmp(name, family_at(i)->name) != 0)
            continue;
        found = true;
        for (struct words all = {.rest = family_at(i)->shapes, .separator = ' '}; words_next(&all);)
            add_sweep(shapes, all.word, filter);
    }
    return found;
}

void shapes_choose(struct shapes *shapes, const struct options *options)
{
    if (!options->names[0])
        add_families(shapes, NULL, options->filter);
    for (char *const *name = options->names; *name; name++)
        if (!add_families(shapes, *name, options->filter))
            add_sweep(shapes, *name, options->filter);
    if (shapes->count == 0)
        die("no shape matches '%s'; --list shows them", options->filter);
}
