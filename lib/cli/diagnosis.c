#include "cli/diagnosis.h"

#include "cli/json.h"
#include "cli/memory.h"
#include "cli/names.h"
#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>

#define MOST_FRAMES 16

static const struct {
    const char *key;
    const char *title;
    const char *explanation;
} kinds[] = {
    [FAULT_DEADLOCK] = {"deadlock", "Deadlock",
                        "these threads wait for locks that will never be released"},
    [FAULT_INVERSION] = {"inversion", "Lock-order inversion",
                         "if these ever run at the same time, they can deadlock"},
    [FAULT_RELOCK] = {"relock", "Relock", "a thread locks what it already holds"},
    [FAULT_UNLOCK_UNHELD] = {"unlock-unheld", "Bad unlock", "the lock is not held by anybody"},
    [FAULT_UNLOCK_NOT_OWNER] = {"unlock-not-owner", "Bad unlock",
                                "only the thread that holds this lock can unlock it"},
    [FAULT_DESTROY_HELD] = {"destroy-held", "Bad destroy", "the lock is still held"},
    [FAULT_EXIT_HOLDING] = {"exit-holding", "Abandoned lock", "a thread exited while holding it"},
};

static const struct {
    const char *key;
    const char *words;
} actions[] = {
    [ACTION_NONE] = {NULL, NULL},
    [ACTION_EXIT] = {"exit", NULL},
    [ACTION_WAIT] = {"wait", "waits for"},
    [ACTION_CONDITION_WAIT] = {"condition-wait", "in a condition wait, waits for"},
    [ACTION_LOCK] = {"lock", "then locks"},
    [ACTION_UNLOCK] = {"unlock", "unlocks"},
    [ACTION_DESTROY] = {"destroy", "destroys"},
};

static const char *lock_kind(const struct lock_use *use)
{
    return (use->traits & TRAIT_RWLOCK) != 0 ? "rwlock" : "mutex";
}

/* Null where it has no meaning. */
static const char *lock_access(const struct lock_use *use, enum action action)
{
    if ((use->traits & TRAIT_RWLOCK) == 0 || action == ACTION_UNLOCK || action == ACTION_DESTROY)
        return NULL;
    return (use->traits & TRAIT_READ) != 0 ? "read" : "write";
}

static size_t count_records(const struct snapshot *snapshot, uint16_t type)
{
    size_t count = 0;

    for (size_t i = 0; i < snapshot->count; i++)
        count += snapshot->records[i].type == type;
    return count;
}

static void print_use(FILE *stream, struct names *names, const struct lock_use *use,
                      enum action action)
{
    char *const name = names_global(names, use->place);
    const char *const access = lock_access(use, action);

    fprintf(stream, "    %s %s ", action == ACTION_NONE ? "holds" : actions[action].words,
            lock_kind(use));
    if (name != NULL)
        text_print(stream, STYLE_NAME, "%s", name);
    else
        text_print(stream, STYLE_NAME, "0x%" PRIx64, use->address);
    if (access != NULL)
        fprintf(stream, " to %s", access);
    fputs(action == ACTION_NONE ? ", locked at\n" : " at\n", stream);
    stack_print(stream, names_stack(names, use->stack), 8, MOST_FRAMES);
    free(name);
}

static void print_actor(FILE *stream, struct names *names, const struct actor *actor, uint64_t pid)
{
    text_print(stream, STYLE_BOLD, "  thread %" PRIu32, actor->thread.id);
    if (actor->thread.name[0] != '\0')
        text_print(stream, STYLE_PLAIN, " \"%s\"", actor->thread.name);
    fprintf(stream, " of process %" PRIu64 "%s\n", pid,
            actor->action == ACTION_EXIT ? ", which has exited," : "");
    for (size_t i = 0; i < actor->hold_count; i++)
        print_use(stream, names, &actor->holds[i], ACTION_NONE);
    if (actions[actor->action].words != NULL)
        print_use(stream, names, &actor->request, actor->action);
}

static void print_fault(FILE *stream, struct names *names, const struct fault *fault,
                        const struct snapshot *snapshot)
{
    const char *explanation = kinds[fault->kind].explanation;

    if (fault->kind == FAULT_DEADLOCK && fault->actor_count == 1)
        explanation = "no thread is left to unlock this; was it held when the process forked?";
    text_print(stream, STYLE_BAD, "%s", kinds[fault->kind].title);
    fprintf(stream, ": %s", explanation);
    if (fault->count > 1)
        fprintf(stream, " (%" PRIu64 " times)", fault->count);
    fputc('\n', stream);
    for (size_t i = 0; i < fault->actor_count; i++)
        print_actor(stream, names, &fault->actors[i], actor_pid(&fault->actors[i], snapshot));
    fputc('\n', stream);
}

/* Says why a fault may have been missed. */
static void print_gaps(const struct diagnosis *diagnosis, FILE *stream)
{
    const struct snapshot *const snapshot = diagnosis->snapshot;

    if (count_records(snapshot, RECORD_PROCESS) == 0)
        fputs("conclock: nothing was checked: the program did not load the recorder\n", stream);
    if (snapshot->dropped > 0)
        fprintf(stream,
                "conclock: dropped %" PRIu64 " event%s: the recorder's memory was full (see "
                "--memory), or a thread held over %d locks\n",
                snapshot->dropped, text_plural(snapshot->dropped), MOST_HOLDS);
    if (snapshot->damaged > 0)
        fprintf(stream, "conclock: the program wrote over %zu of the recorder's records\n",
                snapshot->damaged);
    if (count_records(snapshot, RECORD_UNMARKED) > 0)
        fputs("conclock: some locks were not glibc's; of those, only globals had their order "
              "checked\n",
              stream);
    if (diagnosis->has_survivors)
        fputs("conclock: the program left processes running, which are no longer checked\n",
              stream);
    if (diagnosis->faults->cut_short)
        fputs("conclock: the search was cut short, so there may be more faults\n", stream);
}

void diagnosis_print_text(const struct diagnosis *diagnosis, FILE *stream)
{
    const struct faults *const faults = diagnosis->faults;
    struct names *const names = names_create(diagnosis->snapshot);

    for (size_t i = 0; i < faults->count; i++)
        print_fault(stream, names, &faults->list[i], diagnosis->snapshot);
    print_gaps(diagnosis, stream);
    if (faults->count > 0)
        fprintf(stream, "conclock: found %zu fault%s%s\n", faults->count,
                text_plural(faults->count), diagnosis->killed ? ", and ended the program" : "");
    names_destroy(names);
}

static void write_use(struct json *json, const char *key, struct names *names,
                      const struct lock_use *use, enum action action)
{
    char *const name = names_global(names, use->place);

    json_begin_object(json, key);
    json_string(json, "kind", lock_kind(use));
    json_string(json, "name", name);
    json_address(json, "address", use->address);
    json_string(json, "access", lock_access(use, action));
    stack_json(json, "stack", names_stack(names, use->stack));
    json_end_object(json);
    free(name);
}

static void write_actor(struct json *json, struct names *names, const struct actor *actor,
                        uint64_t pid)
{
    json_begin_object(json, NULL);
    json_unsigned(json, "pid", pid);
    json_unsigned(json, "tid", actor->thread.id);
    json_string(json, "name", actor->thread.name[0] != '\0' ? actor->thread.name : NULL);
    json_begin_array(json, "holds");
    for (size_t i = 0; i < actor->hold_count; i++)
        write_use(json, NULL, names, &actor->holds[i], ACTION_NONE);
    json_end_array(json);
    json_string(json, "action", actions[actor->action].key);
    if (actions[actor->action].words != NULL)
        write_use(json, "lock", names, &actor->request, actor->action);
    else
        json_null(json, "lock");
    json_end_object(json);
}

void diagnosis_print_json(const struct diagnosis *diagnosis, FILE *stream)
{
    const struct snapshot *const snapshot = diagnosis->snapshot;
    const struct faults *const faults = diagnosis->faults;
    struct names *const names = names_create(snapshot);
    struct json json = json_begin_report(stream, "debug", diagnosis->command);

    json_wait_status(&json, diagnosis->status);
    json_bool(&json, "killed", diagnosis->killed);
    json_unsigned(&json, "dropped_events", snapshot->dropped);
    json_bool(&json, "complete",
              count_records(snapshot, RECORD_PROCESS) > 0 && snapshot->dropped == 0 &&
                  snapshot->damaged == 0 && count_records(snapshot, RECORD_UNMARKED) == 0 &&
                  !diagnosis->has_survivors && !faults->cut_short);
    json_begin_array(&json, "faults");
    for (const struct fault *fault = faults->list; fault < faults->list + faults->count; fault++) {
        json_begin_object(&json, NULL);
        json_string(&json, "kind", kinds[fault->kind].key);
        json_unsigned(&json, "count", fault->count);
        json_begin_array(&json, "threads");
        for (size_t i = 0; i < fault->actor_count; i++)
            write_actor(&json, names, &fault->actors[i], actor_pid(&fault->actors[i], snapshot));
        json_end_array(&json);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
    names_destroy(names);
}
