/* The report for a terminal: the rankings, then the heaviest stacks of the hottest locks. */
#include "cli/profile.h"

#include "cli/memory.h"
#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

/* Enough to find the fault and still fit a few screens. The other formats have everything. */
#define STACKS_SHOWN 3
#define FRAMES_SHOWN 6

static double percent(uint64_t part, uint64_t whole)
{
    return whole != 0 ? 100 * (double)part / (double)whole : 0;
}

static struct short_text duration(uint64_t nanoseconds)
{
    return text_duration((double)nanoseconds);
}

static void print_heading(FILE *stream, const struct profile *profile,
                          const struct profile_run *run)
{
    const struct snapshot *snapshot = profile->snapshot;
    const int status = run->child.status;
    char *command = NULL;

    for (char *const *word = run->command; *word != NULL; word++)
        join(&command, " ", *word);
    text_print(stream, STYLE_BOLD, "Profile of %s\n", command);
    free(command);

    text_print(stream, STYLE_PLAIN, "%s of wall time and %s of CPU time",
               duration(run->child.wall_time).text, duration(run->child.cpu_time).text);
    if (run->lock != NULL)
        text_print(stream, STYLE_PLAIN, ", with --lock %s", run->lock);
    if (WIFSIGNALED(status))
        text_print(stream, STYLE_PLAIN, "; ended by signal %d (%s)", WTERMSIG(status),
                   strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        text_print(stream, STYLE_PLAIN, "; exit status %d", WEXITSTATUS(status));
    fputs(".\n", stream);

    if (snapshot->dropped != 0)
        text_print(stream, STYLE_BAD,
                   "The recording was full: dropped %" PRIu64
                   " wait%s, %s in all. Raise --memory.\n",
                   snapshot->dropped, text_plural(snapshot->dropped),
                   duration(snapshot->dropped_time).text);
    if (snapshot->damaged != 0)
        text_print(stream, STYLE_BAD,
                   "The program wrote over the recording, so the figures may be wrong.\n");
}

static void print_label(FILE *stream, const struct profile *profile, const struct object *object)
{
    char *label = object_label(object);

    text_print(stream, STYLE_NAME, "%s", label);
    if (profile->many_processes)
        text_print(stream, STYLE_PLAIN, " in process %" PRIu64, object->pid);
    free(label);
}

static void print_table(FILE *stream, const struct profile *profile, const struct ranking *ranking)
{
    text_print(stream, STYLE_DIM, "%4s %9s %6s %10s %9s %9s\n", "", "total", "share", "waits",
               "median", "worst");
    for (size_t index = 0; index < ranking->count; index++) {
        const struct object *object = &ranking->items[index];

        text_print(stream, STYLE_PLAIN, "%3zu. %9s %5.1f%% %10" PRIu64 " %9s %9s  ", index + 1,
                   duration(object->time).text, percent(object->time, ranking->time), object->count,
                   duration(object->median).text, duration(object->worst).text);
        print_label(stream, profile, object);
        if (object->unfinished != 0)
            text_print(stream, STYLE_PLAIN, " (%" PRIu64 " still waiting)", object->unfinished);
        fputc('\n', stream);
    }
    if (ranking->omitted != 0)
        text_print(stream, STYLE_DIM, "%4s %9s %5.1f%%  in %zu more; see --top\n", "",
                   duration(ranking->omitted_time).text,
                   percent(ranking->omitted_time, ranking->time), ranking->omitted);
}

static void print_sites(FILE *stream, const struct sites *sites, uint64_t whole, size_t most)
{
    static const char *const purposes[SITE_ROLES] = {"", " to read", " to write", ""};
    uint64_t rest = 0;

    for (size_t index = 0; index < sites->count; index++) {
        const struct site *site = &sites->items[index];

        if (index >= most) {
            rest += site->time;
            continue;
        }
        if (site->role == ROLE_HOLDER)
            text_print(stream, STYLE_BOLD, "   held while others waited %s (%.0f%%)\n",
                       duration(site->time).text, percent(site->time, whole));
        else
            text_print(stream, STYLE_BOLD, "   waited %s%s (%.0f%%) in %" PRIu64 " wait%s\n",
                       duration(site->time).text, purposes[site->role], percent(site->time, whole),
                       site->count, text_plural(site->count));
        stack_print(stream, site->stack, 6, FRAMES_SHOWN);
    }
    if (sites->count > most)
        text_print(stream, STYLE_DIM, "   %s %s (%.0f%%) in %zu more stack%s\n",
                   sites->items[0].role == ROLE_HOLDER ? "held while others waited" : "waited",
                   duration(rest).text, percent(rest, whole), sites->count - most,
                   text_plural(sites->count - most));
}

static void print_ranking(FILE *stream, const struct profile *profile,
                          const struct ranking *ranking, size_t stacks)
{
    print_table(stream, profile, ranking);
    for (size_t index = 0; index < ranking->count; index++) {
        const struct object *object = &ranking->items[index];
        /* Less than a hundredth of the waiting deserves less of the screen. */
        const size_t most = object->time >= ranking->time / 100 ? stacks : 1;

        fputc('\n', stream);
        text_print(stream, STYLE_PLAIN, "%zu. ", index + 1);
        print_label(stream, profile, object);
        fputc('\n', stream);
        print_sites(stream, &object->waiters, object->time, most);
        print_sites(stream, &object->holders, object->time, most);
    }
}

void profile_write_text(FILE *stream, const struct profile *profile, const struct profile_run *run)
{
    const size_t locks = profile->locks.count + profile->locks.omitted;
    const size_t conditions = profile->conditions.count + profile->conditions.omitted;

    print_heading(stream, profile, run);
    fputc('\n', stream);
    if (!profile->recorded) {
        text_print(stream, STYLE_BAD,
                   "Nothing was recorded: the program did not load the recorder.\n");
    } else if (locks == 0) {
        text_print(stream, STYLE_GOOD, "No thread waited for a mutex or an rwlock.\n");
    } else {
        text_print(stream, STYLE_BOLD, "Threads waited %s for %zu lock%s:\n",
                   duration(profile->locks.time).text, locks, text_plural(locks));
        print_ranking(stream, profile, &profile->locks, STACKS_SHOWN);
    }
    if (conditions != 0) {
        fputc('\n', stream);
        text_print(stream, STYLE_BOLD,
                   "Apart from locks, threads waited %s on %zu condition variable%s:\n",
                   duration(profile->conditions.time).text, conditions, text_plural(conditions));
        print_ranking(stream, profile, &profile->conditions, 1);
    }
}
