/* Finds the threads that can never go on. */
#include "cli/cycles.h"
#include "cli/fault.h"
#include "cli/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The word that a thread sleeps on is no further than this into its lock. */
#define LARGEST_LOCK 64

struct cast {
    struct actor *actors;
    size_t count;
};

static void add_actor(struct cast *cast, const struct thread_record *thread, enum action action)
{
    struct actor actor = {thread->label, action, thread->request, NULL, 0};

    for (uint32_t i = 0; i < thread->hold_count && i < MOST_HOLDS; i++) {
        if (thread->holds[i].lock != 0) {
            actor.holds = grow(actor.holds, actor.hold_count, sizeof *actor.holds);
            actor.holds[actor.hold_count++] = thread->holds[i].use;
        }
    }
    cast->actors = grow(cast->actors, cast->count, sizeof actor);
    cast->actors[cast->count++] = actor;
}

static void free_cast(const struct cast *cast)
{
    for (size_t i = 0; i < cast->count; i++)
        free(cast->actors[i].holds);
    free(cast->actors);
}

static bool is_blocked_by(const struct actor *waiter, const struct actor *holder)
{
    const struct lock_id wanted = lock_id(waiter, &waiter->request);

    for (size_t i = 0; i < holder->hold_count; i++) {
        const struct lock_id held = lock_id(holder, &holder->holds[i]);

        if (lock_id_compare(&wanted, &held) == 0 &&
            (waiter->request.traits & holder->holds[i].traits & TRAIT_READ) == 0)
            return true;
    }
    return false;
}

static void find_abandoned(struct faults *faults, const struct cast *waiters,
                           const struct actor *exited)
{
    for (size_t i = 0; i < waiters->count; i++) {
        if (is_blocked_by(&waiters->actors[i], exited)) {
            faults_add(faults, FAULT_DEADLOCK, (struct actor[]){*exited, waiters->actors[i]}, 2, 1);
            return;
        }
    }
}

/* Asking the kernel what it sleeps on guards against an id from another namespace, and an exec. */
static bool is_last_thread(uint64_t pid, uint64_t lock)
{
    char *const tasks = format("/proc/%" PRIu64 "/task", pid);
    char *const call = format("/proc/%" PRIu64 "/syscall", pid);
    struct stat status;
    /* A directory has two links of its own. */
    FILE *const file = stat(tasks, &status) == 0 && status.st_nlink == 3 ? fopen(call, "re") : NULL;
    char line[64] = "";
    const char *argument = NULL;

    if (file != NULL) {
        argument = fgets(line, sizeof line, file) != NULL ? strchr(line, ' ') : NULL;
        fclose(file);
    }
    free(call);
    free(tasks);
    return argument != NULL && strtoull(argument, NULL, 16) - lock < LARGEST_LOCK;
}

/* The child of a fork inherits locked locks, but not the threads that would unlock them. */
static void find_orphaned(struct faults *faults, const struct actor *waiter)
{
    if (waiter->action == ACTION_WAIT && (waiter->request.traits & TRAIT_PROCESS_SHARED) == 0 &&
        is_last_thread(waiter->thread.id, waiter->request.address))
        faults_add(faults, FAULT_DEADLOCK, waiter, 1, 1);
}

void faults_find_deadlocks(struct faults *faults, const struct snapshot *earlier,
                           const struct snapshot *later, bool running)
{
    struct cast waiters = {0};
    struct cast exited = {0};

    for (size_t i = 0; i < later->count; i++) {
        const struct record *const record = &later->records[i];
        const struct thread_record *const now = record_body(record, RECORD_THREAD, sizeof *now);
        const void *const before = snapshot_body(earlier, record->id, RECORD_THREAD, sizeof *now);

        if (now == NULL || before == NULL || memcmp(record->body, before, sizeof *now) != 0)
            continue;
        if (now->state == THREAD_LOCKING)
            add_actor(&waiters, now, ACTION_WAIT);
        else if (now->state == THREAD_IN_CONDITION_WAIT)
            add_actor(&waiters, now, ACTION_CONDITION_WAIT);
        else if (now->state == THREAD_EXITED)
            add_actor(&exited, now, ACTION_EXIT);
    }

    cycles_find(faults, FAULT_DEADLOCK, waiters.actors, waiters.count);
    for (size_t i = 0; running && i < exited.count; i++)
        find_abandoned(faults, &waiters, &exited.actors[i]);
    for (size_t i = 0; running && faults->count == 0 && i < waiters.count; i++)
        find_orphaned(faults, &waiters.actors[i]);
    free_cast(&exited);
    free_cast(&waiters);
}
