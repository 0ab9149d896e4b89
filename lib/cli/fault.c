#include "cli/fault.h"

#include "cli/cycles.h"
#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

/* All that a shared lock's addresses in different mappings have in common. */
#define PAGE_OFFSET 0xfff

struct lock_id lock_id(const struct actor *actor, const struct lock_use *use)
{
    if ((use->traits & TRAIT_PROCESS_SHARED) != 0 && use->serial != 0)
        return (struct lock_id){use->address & PAGE_OFFSET, 0, use->serial};
    return (struct lock_id){use->address, actor->thread.process, use->serial};
}

int lock_id_compare(const struct lock_id *first, const struct lock_id *second)
{
    return memcmp(first, second, sizeof *first);
}

uint64_t actor_pid(const struct actor *actor, const struct snapshot *snapshot)
{
    const struct process_record *const process =
        snapshot_body(snapshot, actor->thread.process, RECORD_PROCESS, sizeof *process);

    return process != NULL ? process->key.pid : 0;
}

void faults_add(struct faults *faults, enum fault_kind kind, const struct actor *actors,
                size_t actor_count, uint64_t count)
{
    if (faults->count == MOST_FAULTS) {
        faults->cut_short = true;
        return;
    }

    struct actor *const copies = allocate(actor_count, sizeof *copies);

    for (size_t i = 0; i < actor_count; i++) {
        copies[i] = actors[i];
        copies[i].thread.name[THREAD_NAME_SIZE - 1] = '\0';
        copies[i].holds = allocate(actors[i].hold_count, sizeof(struct lock_use));
        for (size_t hold = 0; hold < actors[i].hold_count; hold++)
            copies[i].holds[hold] = actors[i].holds[hold];
    }
    faults->list[faults->count++] = (struct fault){kind, count, copies, actor_count};
}

void faults_free(struct faults *faults)
{
    for (size_t i = 0; i < faults->count; i++) {
        for (size_t actor = 0; actor < faults->list[i].actor_count; actor++)
            free(faults->list[i].actors[actor].holds);
        free(faults->list[i].actors);
    }
    faults->count = 0;
}

static void add_misuse(struct faults *faults, struct misuse_record *record)
{
    static const struct {
        enum fault_kind kind;
        enum action action;
    } meanings[MISUSES] = {
        [MISUSE_RELOCK] = {FAULT_RELOCK, ACTION_LOCK},
        [MISUSE_UNLOCK_UNHELD] = {FAULT_UNLOCK_UNHELD, ACTION_UNLOCK},
        [MISUSE_UNLOCK_NOT_OWNER] = {FAULT_UNLOCK_NOT_OWNER, ACTION_UNLOCK},
        [MISUSE_DESTROY_HELD] = {FAULT_DESTROY_HELD, ACTION_DESTROY},
        [MISUSE_EXIT_HOLDING] = {FAULT_EXIT_HOLDING, ACTION_EXIT},
    };

    if (record->key.misuse >= MISUSES || record->count == 0)
        return;

    struct actor actors[] = {
        {record->holder.thread, ACTION_NONE, {0}, &record->holder.use, 1},
        {record->thread, meanings[record->key.misuse].action, record->call, NULL, 0},
    };
    struct actor *const culprit = &actors[1];
    const bool has_holder = record->holder.use.address != 0;
    const bool is_holder = has_holder && record->holder.thread.id == record->thread.id;
    const size_t first = has_holder && !is_holder ? 0 : 1;

    if (is_holder || culprit->action == ACTION_EXIT) {
        culprit->holds = is_holder ? &record->holder.use : &record->call;
        culprit->hold_count = 1;
    }
    faults_add(faults, meanings[record->key.misuse].kind, actors + first, COUNT_OF(actors) - first,
               record->count);
}

void faults_find_recorded(struct faults *faults, const struct snapshot *snapshot)
{
    struct actor *orders = NULL;
    size_t order_count = 0;

    for (size_t i = 0; i < snapshot->count; i++) {
        const struct record *const record = &snapshot->records[i];
        struct order_record *const order = record->body;

        if (record_body(record, RECORD_MISUSE, sizeof(struct misuse_record)) != NULL)
            add_misuse(faults, record->body);
        if (record_body(record, RECORD_ORDER, sizeof *order) == NULL || !order->complete)
            continue;

        const size_t hold_count = (record->size - sizeof *order) / sizeof *order->holds;

        if (hold_count <= MOST_HOLDS) {
            orders = grow(orders, order_count, sizeof *orders);
            orders[order_count++] = (struct actor){order->thread, ACTION_LOCK, order->request,
                                                   order->holds, hold_count};
        }
    }
    cycles_find(faults, FAULT_INVERSION, orders, order_count);
    free(orders);
}
