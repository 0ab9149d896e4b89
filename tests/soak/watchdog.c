/*
 * Finds a thread that has stopped moving. Patience is counted in looks, not in time: while the
 * supervisor is stopped it takes none, and one taken while the subject is stopped does not count.
 */
#include "soak/soak.h"

static uint64_t last_calls[SLOTS];
static unsigned still_for[SLOTS];

/* The kernel's letter for the thread's state. */
static char state_of(pid_t subject, pid_t tid)
{
    char path[64];
    char state = '?';

    snprintf(path, sizeof path, "/proc/%d/task/%d/stat", (int)subject, (int)tid);
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return state;
    if (fscanf(file, "%*d (%*[^)]) %c", &state) != 1)
        state = '?';
    fclose(file);
    return state;
}

bool watchdog_barks(pid_t subject, unsigned patience)
{
    const char state = state_of(subject, subject);
    bool stuck = false;

    if (state == 'T' || state == 't')
        return false;
    for (unsigned index = 0; index < SLOTS; index++) {
        const struct slot *slot = &board->slots[index];
        const uint64_t calls = slot->calls;

        still_for[index] = slot->tid != 0 && calls == last_calls[index] ? still_for[index] + 1 : 0;
        last_calls[index] = calls;
        stuck |= still_for[index] >= patience;
    }
    return stuck;
}

void watchdog_report(pid_t subject)
{
    for (unsigned index = 0; index < SLOTS; index++) {
        const struct slot *slot = &board->slots[index];
        const pid_t tid = slot->tid;

        if (tid != 0)
            fprintf(stderr, "  %s %d (state %c, still for %u looks) is at %s\n",
                    index == MAX_WORKERS ? "main thread" : "worker", (int)tid,
                    state_of(subject, tid), still_for[index], slot->call);
    }
}
