/* conclock profile: runs the program under the recorder, and reports when it has ended. */
#include "cli/profile.h"

#include "cli/message.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/preload.h"
#include "cli/program.h"
#include "cli/recording.h"
#include "sys/clock.h"

#include <inttypes.h>

static const char description[] =
    "Run COMMAND, and rank its mutexes and rwlocks by the time that threads waited\n"
    "for them, with the stacks that waited and the stacks that held. The report comes\n"
    "when COMMAND ends, however it ends. The exit status is COMMAND's.\n\n" LOCKS_HELP;

static const char *const format_names[] = {"text", "json", "folded", "html", NULL};
static const char *const stacks_names[] = {"waiters", "holders", "conditions", NULL};

static const struct format {
    void (*write)(FILE *stream, const struct profile *profile, const struct profile_run *run);
    size_t top;
} formats[] = {
    {profile_write_text, 10},
    {profile_write_json, SIZE_MAX},
    {profile_write_folded, SIZE_MAX},
    {profile_write_html, 1000},
};

/* The other formats say these things themselves. */
static void warn_of_gaps(const struct profile *profile)
{
    if (!profile->recorded)
        warning("nothing was recorded: the program did not load the recorder");
    if (profile->snapshot->dropped != 0)
        warning("the recording was full, and %" PRIu64 " waits were dropped; raise --memory",
                profile->snapshot->dropped);
    if (profile->snapshot->damaged != 0)
        warning("the program wrote over the recording, so the figures may be wrong");
}

static void report(const struct output *output, const struct recording *recording,
                   const struct profile_run *run, struct format format)
{
    struct snapshot snapshot = snapshot_take(recording->region, recording->size);

    if (!recording_is_intact(recording))
        snapshot.damaged++;

    struct names *names = names_create(&snapshot);
    struct profile profile = profile_read(&snapshot, names, clock_now(), format.top);

    if (format.write == profile_write_folded)
        warn_of_gaps(&profile);

    FILE *stream = output_begin(output);

    /* Standard error would take a system call for each byte. */
    setvbuf(stream, NULL, _IOFBF, BUFSIZ);
    format.write(stream, &profile, run);
    output_close(output);
    profile_free(&profile);
    names_destroy(names);
    snapshot_free(&snapshot);
}

int profile_main(char **arguments)
{
    const char *path = NULL;
    const char *format_name = "text";
    const char *stacks = NULL;
    const char *top = NULL;
    const char *megabytes = NULL;
    struct profile_run run = {0};
    const struct option options[] = {
        {"--output", 'o', "FILE", "write to FILE, or - for stdout (default: stderr)", &path},
        {"--format", 'f', "FORMAT", "text (the default), json, folded or html", &format_name},
        {"--lock", 'l', "NAME", "profile the program on this lock, not on glibc's", &run.lock},
        {"--top", 0, "N", "show N locks (default: text 10, html 1000, else all)", &top},
        {"--stacks", 0, "WHICH", "fold waiters (the default), holders or conditions", &stacks},
        {"--memory", 0, "MB", MEMORY_HELP, &megabytes},
        {0},
    };

    run.command = options_parse(arguments, description, options);

    struct format format = formats[option_choice("format", format_name, format_names)];

    if (stacks != NULL) {
        run.folded = (enum folded_stacks)option_choice("kind of stack", stacks, stacks_names);
        if (format.write != profile_write_folded)
            fail(STATUS_USAGE, "--stacks goes with --format folded; the others show every kind");
    }
    if (top != NULL)
        format.top = (size_t)option_integer("--top", top, 1, UINT32_MAX);
    if (run.lock != NULL)
        run.lock = lock_named(run.lock);

    const struct recording recording = recording_create(megabytes);

    program_check(run.command[0]);

    const struct output output = output_open(path);

    preload_set("conclock/recorder/profile.so", run.lock);
    child_start(&run.child, run.command, NULL);
    while (!child_wait(&run.child, FOREVER))
        continue;
    report(&output, &recording, &run, format);
    if (child_has_survivors())
        warning("the program left processes running, which are no longer recorded");
    exit_like(run.child.status);
}
