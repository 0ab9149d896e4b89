/* conclock debug: runs a program under the recorder, and watches it for deadlocks. */
#include "cli/child.h"
#include "cli/command.h"
#include "cli/diagnosis.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/preload.h"
#include "cli/program.h"
#include "cli/recording.h"
#include "sys/clock.h"

#include <sys/wait.h>

#define RECORDER "conclock/recorder/debug.so"

/*
 * A deadlock must last from one look to the next, so it is found within two of these. Much less,
 * and a thread that waits on its own mutex for another to unlock it would be taken for one.
 */
#define LOOK_INTERVAL (500 * MILLISECOND)

static const char description[] =
    "Run COMMAND and report its deadlocks, lock-order inversions and misused locks.\n"
    "A deadlock ends the program. The exit status is 66 if there was a fault,\n"
    "and otherwise the program's own.";

static struct snapshot look(const struct recording *recording)
{
    return snapshot_take_type(recording->region, recording->size, RECORD_THREAD);
}

/* Returns when the program has ended, or has a deadlock. */
static void watch(struct child *child, const struct recording *recording, struct faults *faults)
{
    struct snapshot earlier = {0};

    while (!child->ended && faults->count == 0) {
        const uint64_t due = clock_now() + LOOK_INTERVAL;

        for (uint64_t now = clock_now(); now < due && !child_wait(child, due - now);)
            now = clock_now();
        /* Threads may have been stuck when another ended the program. They are still now. */
        if (child->ended) {
            snapshot_free(&earlier);
            earlier = look(recording);
        }

        struct snapshot later = look(recording);

        faults_find_deadlocks(faults, &earlier, &later, !child->ended);
        snapshot_free(&earlier);
        earlier = later;
    }
    snapshot_free(&earlier);
}

int debug_main(char **arguments)
{
    static const char *const formats[] = {"text", "json", NULL};
    static void (*const printers[])(const struct diagnosis *, FILE *) = {diagnosis_print_text,
                                                                         diagnosis_print_json};
    const char *format = formats[0];
    const char *path = NULL;
    const char *memory = NULL;
    const struct option options[] = {
        {"--format", 'f', "FORMAT", "text (the default) or json", &format},
        {"--output", 'o', "FILE", "write the report to FILE, not to standard error", &path},
        {"--memory", 0, "MB", MEMORY_HELP, &memory},
        {0},
    };
    char **const command = options_parse(arguments, description, options);
    const size_t printer = option_choice("format", format, formats);
    const struct recording recording = recording_create(memory);
    struct faults faults = {0};
    struct child child;

    program_check(command[0]);
    preload_set(RECORDER, GLIBC_LOCK);
    const struct output output = output_open(path);

    child_start(&child, command, NULL);
    watch(&child, &recording, &faults);
    const bool killed = !child.ended;
    if (faults.count > 0)
        child_kill(&child);

    const struct snapshot snapshot = snapshot_take(recording.region, recording.size);
    const struct diagnosis diagnosis = {command, child.status, killed, child_has_survivors(),
                                        &faults, &snapshot};

    faults_find_recorded(&faults, &snapshot);
    printers[printer](&diagnosis, output_begin(&output));
    output_close(&output);
    exit_like(faults.count > 0 ? W_EXITCODE(STATUS_FAULT_FOUND, 0) : child.status);
}
