/* A profile as the reports show it: ranked, named, and safe whatever the recording held. */
#ifndef CONCLOCK_CLI_PROFILE_H
#define CONCLOCK_CLI_PROFILE_H

#include "cli/child.h"
#include "cli/names.h"
#include "prof/profile.h"

/* Times are in nanoseconds. Counts and times include the waits that had not ended. */
struct site {
    enum site_role role;
    const struct stack *stack;
    uint64_t count;
    uint64_t time;
};

/* Longest first. */
struct sites {
    struct site *items;
    size_t count;
};

/* A lock or a condition variable. */
struct object {
    uint32_t id;
    enum object_kind kind;
    /* Null unless it is a global. */
    char *name;
    uint64_t address;
    uint64_t pid;
    uint64_t count;
    uint64_t unfinished;
    uint64_t time;
    uint64_t median;
    uint64_t worst;
    struct sites waiters;
    struct sites holders;
};

/* Longest first. */
struct ranking {
    struct object *items;
    size_t count;
    /* Those that came after the last item, and their time. */
    size_t omitted;
    uint64_t omitted_time;
    /* Of all, omitted or not. */
    uint64_t time;
};

struct profile {
    const struct snapshot *snapshot;
    struct ranking locks;
    struct ranking conditions;
    /* Whether any process loaded the recorder, and whether more than one waited. */
    bool recorded;
    bool many_processes;
};

/* Keeps the `top` of each ranking. A wait that has not ended counts until `end`. */
struct profile profile_read(const struct snapshot *snapshot, struct names *names, uint64_t end,
                            size_t top);
void profile_free(struct profile *profile);

const char *object_kind_name(enum object_kind kind);

/* Returns a new string such as "mutex table_lock" or "rwlock 0x55d0c2a0". */
char *object_label(const struct object *object);

enum folded_stacks {
    FOLD_WAITERS,
    FOLD_HOLDERS,
    FOLD_CONDITIONS,
};

/* What a report says besides the profile. */
struct profile_run {
    char *const *command;
    /* The argument of --lock, or null. */
    const char *lock;
    struct child child;
    enum folded_stacks folded;
};

void profile_write_text(FILE *stream, const struct profile *profile, const struct profile_run *run);
void profile_write_json(FILE *stream, const struct profile *profile, const struct profile_run *run);
void profile_write_folded(FILE *stream, const struct profile *profile,
                          const struct profile_run *run);
void profile_write_html(FILE *stream, const struct profile *profile, const struct profile_run *run);

#endif
