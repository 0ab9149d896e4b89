/* Adds up a snapshot's records, ranks the objects, and names only those that will be shown. */
#include "cli/profile.h"

#include "cli/memory.h"

#include <inttypes.h>
#include <stdlib.h>

/* What is known of the object whose record has the same position in the snapshot. */
struct entry {
    struct object object;
    const struct site_record **sites;
    size_t site_count;
    /* When its unfinished waits stopped. */
    uint64_t end;
};

static void add_object(struct entry *entry, const struct snapshot *snapshot,
                       const struct record *record, uint64_t end)
{
    const struct object_record *object = record->body;
    const struct process_record *process =
        snapshot_body(snapshot, object->key.process, RECORD_PROCESS, sizeof *process);

    entry->object = (struct object){.id = record->id,
                                    .kind = object->key.kind,
                                    .address = object->key.address,
                                    .pid = process != NULL ? process->key.pid : 0};
    entry->end = process != NULL && process->ended != 0 ? process->ended : end;
}

/* The site's figures, without its stack. */
static struct site site_figures(const struct site_record *record, uint64_t end)
{
    const uint64_t unfinished = tally_count(record->unfinished);
    const uint64_t so_far = unfinished != 0 ? tally_time(tally_close(record->unfinished, end)) : 0;

    return (struct site){record->key.role, NULL, record->count + unfinished, record->time + so_far};
}

static void add_site(struct entry *entry, const struct site_record *record)
{
    const struct site site = site_figures(record, entry->end);

    entry->sites = grow(entry->sites, entry->site_count, sizeof(struct site_record *));
    entry->sites[entry->site_count++] = record;
    if (site.role != ROLE_HOLDER) {
        entry->object.count += site.count;
        entry->object.unfinished += site.count - record->count;
        entry->object.time += site.time;
    }
}

/* Within the bucket that has the middle wait, the waits are taken to be evenly spread. */
static uint64_t median_of(const uint64_t counts[HISTOGRAM_BUCKETS])
{
    double rank = 0;

    for (unsigned bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++)
        rank += (double)counts[bucket] / 2;
    for (unsigned bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++) {
        const double count = (double)counts[bucket];
        const uint64_t width = histogram_floor(bucket + 1) - histogram_floor(bucket);

        if (count > 0 && rank <= count)
            return histogram_floor(bucket) + (uint64_t)((double)width * rank / count);
        rank -= count;
    }
    return 0;
}

/* Of a site's unfinished waits only the mean is known, so that stands for each. */
static void find_median_and_worst(struct entry *entry)
{
    struct object *object = &entry->object;
    uint64_t counts[HISTOGRAM_BUCKETS] = {0};

    for (size_t index = 0; index < entry->site_count; index++) {
        const struct site_record *site = entry->sites[index];
        const uint64_t unfinished = tally_count(site->unfinished);

        if (site->key.role == ROLE_HOLDER)
            continue;
        for (unsigned bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++)
            counts[bucket] += site->histogram[bucket];
        object->worst = site->worst > object->worst ? site->worst : object->worst;
        if (unfinished != 0) {
            const uint64_t mean = (site_figures(site, entry->end).time - site->time) / unfinished;

            counts[histogram_bucket(mean)] += unfinished;
            object->worst = mean > object->worst ? mean : object->worst;
        }
    }

    const uint64_t median = object->count <= 2 ? object->time / object->count : median_of(counts);

    object->median = median < object->worst ? median : object->worst;
}

static int compare_stacks(const void *left, const void *right)
{
    const struct site *first = left;
    const struct site *second = right;

    return first->role != second->role ? (int)first->role - (int)second->role
                                       : stack_compare(first->stack, second->stack);
}

static int compare_sites(const void *left, const void *right)
{
    const uint64_t first = ((const struct site *)left)->time;
    const uint64_t second = ((const struct site *)right)->time;

    return first != second ? (first > second ? -1 : 1) : compare_stacks(left, right);
}

/* A stack has a site in each lane, and the compiler may have made several calls of one line. */
static void merge_and_rank(struct sites *sites)
{
    size_t last = 0;

    if (sites->count == 0)
        return;
    qsort(sites->items, sites->count, sizeof *sites->items, compare_stacks);
    for (size_t index = 1; index < sites->count; index++) {
        if (compare_stacks(&sites->items[last], &sites->items[index]) == 0) {
            sites->items[last].count += sites->items[index].count;
            sites->items[last].time += sites->items[index].time;
        } else {
            sites->items[++last] = sites->items[index];
        }
    }
    sites->count = last + 1;
    qsort(sites->items, sites->count, sizeof *sites->items, compare_sites);
}

static struct object finish_object(struct entry *entry, const struct snapshot *snapshot,
                                   struct names *names)
{
    struct object *object = &entry->object;
    const struct object_record *record = snapshot_find(snapshot, object->id)->body;
    const struct place *global =
        snapshot_body(snapshot, record->global, RECORD_STACK, sizeof *global);

    object->name = global != NULL ? names_global(names, *global) : NULL;
    find_median_and_worst(entry);
    for (size_t index = 0; index < entry->site_count; index++) {
        const struct site_key *key = &entry->sites[index]->key;
        struct site site = site_figures(entry->sites[index], entry->end);
        struct sites *sites = site.role == ROLE_HOLDER ? &object->holders : &object->waiters;

        if (site.count == 0 && site.time == 0)
            continue;
        site.stack = names_stack_after(names, key->stack, key->locked_at, key->locked_depth);
        sites->items = grow(sites->items, sites->count, sizeof *sites->items);
        sites->items[sites->count++] = site;
    }
    merge_and_rank(&object->waiters);
    merge_and_rank(&object->holders);
    return *object;
}

static struct entry *gather(const struct snapshot *snapshot, uint64_t end)
{
    struct entry *entries = allocate(snapshot->count, sizeof *entries);

    /* An object is made before its sites, so it is met first. */
    for (size_t index = 0; index < snapshot->count; index++) {
        const struct record *record = &snapshot->records[index];
        const struct object_record *object = record_body(record, RECORD_OBJECT, sizeof *object);
        const struct site_record *site = record_body(record, RECORD_SITE, sizeof *site);
        const struct record *owner =
            site != NULL ? snapshot_find(snapshot, site->key.object) : NULL;

        if (object != NULL && object->key.kind < OBJECT_KINDS)
            add_object(&entries[index], snapshot, record, end);
        if (owner != NULL && entries[owner - snapshot->records].object.id != 0 &&
            site->key.role < SITE_ROLES && record->size >= site_record_size(site->key.role))
            add_site(&entries[owner - snapshot->records], site);
    }
    return entries;
}

static int compare_entries(const void *left, const void *right)
{
    const struct object *first = &((const struct entry *)left)->object;
    const struct object *second = &((const struct entry *)right)->object;

    if (first->time != second->time)
        return first->time > second->time ? -1 : 1;
    return (first->id > second->id) - (first->id < second->id);
}

struct profile profile_read(const struct snapshot *snapshot, struct names *names, uint64_t end,
                            size_t top)
{
    struct profile profile = {.snapshot = snapshot,
                              .recorded = snapshot->count + snapshot->damaged > 0};
    struct entry *entries = gather(snapshot, end);

    qsort(entries, snapshot->count, sizeof *entries, compare_entries);
    for (struct entry *entry = entries; entry < entries + snapshot->count; entry++) {
        const struct object *object = &entry->object;
        struct ranking *ranking =
            object->kind == OBJECT_CONDITION ? &profile.conditions : &profile.locks;

        if (object->count != 0) {
            profile.many_processes |= object->pid != entries->object.pid;
            ranking->time += object->time;
            if (ranking->count < top) {
                ranking->items = grow(ranking->items, ranking->count, sizeof *ranking->items);
                ranking->items[ranking->count++] = finish_object(entry, snapshot, names);
            } else {
                ranking->omitted++;
                ranking->omitted_time += object->time;
            }
        }
        free(entry->sites);
    }
    free(entries);
    return profile;
}

static void ranking_free(struct ranking *ranking)
{
    for (size_t index = 0; index < ranking->count; index++) {
        free(ranking->items[index].name);
        free(ranking->items[index].waiters.items);
        free(ranking->items[index].holders.items);
    }
    free(ranking->items);
}

void profile_free(struct profile *profile)
{
    ranking_free(&profile->locks);
    ranking_free(&profile->conditions);
}

const char *object_kind_name(enum object_kind kind)
{
    static const char *const names[OBJECT_KINDS] = {"mutex", "rwlock", "condition"};

    return names[kind];
}

char *object_label(const struct object *object)
{
    if (object->name != NULL)
        return format("%s %s", object_kind_name(object->kind), object->name);
    return format("%s 0x%" PRIx64, object_kind_name(object->kind), object->address);
}
