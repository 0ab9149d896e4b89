#include "cli/snapshot.h"

#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

#define ANY_TYPE 0

static const _Atomic uint64_t *words_of(const void *region, uint32_t id)
{
    return (const void *)((const char *)region + (size_t)id * REGION_UNIT);
}

/* In one access, as the program may be changing it. All zero if the id is out of range. */
static struct record_header read_header(const void *region, size_t size, uint32_t id)
{
    const uint64_t word = region_holds(size, id, 0) ? atom_load(words_of(region, id), RELAXED) : 0;
    struct record_header header;

    _Static_assert(sizeof header == sizeof word, "a record's header is one word");
    memcpy(&header, &word, sizeof header);
    return header;
}

static int compare_ids(const void *left, const void *right)
{
    const uint32_t first = ((const struct record *)left)->id;
    const uint32_t second = ((const struct record *)right)->id;

    return (first > second) - (first < second);
}

/* Fills in the ids alone. */
static void read_index(struct snapshot *snapshot, const struct region_header *header, size_t size,
                       uint16_t type)
{
    const _Atomic uint32_t *slots = (const void *)(header + 1);
    const size_t reach = atom_load(&header->reach, RELAXED);

    for (size_t slot = 0; slot < reach && slot < region_slot_count(size); slot++) {
        const uint32_t id = atom_load(&slots[slot], ACQUIRE);

        if (id != 0 && (type == ANY_TYPE || read_header(header, size, id).type == type)) {
            snapshot->records = grow(snapshot->records, snapshot->count, sizeof(struct record));
            snapshot->records[snapshot->count++].id = id;
        }
    }
    if (snapshot->count > 0)
        qsort(snapshot->records, snapshot->count, sizeof(struct record), compare_ids);
}

/* A word at a time, so that no counter is torn. The body's last unit is all the record's. */
static void *copy_body(const _Atomic uint64_t *words, size_t size)
{
    char *body = allocate(size, 1);

    for (size_t at = 0; at < size; at += sizeof *words) {
        const uint64_t word = atom_load(words++, ACQUIRE);

        memcpy(body + at, &word, size - at < sizeof word ? size - at : sizeof word);
    }
    return body;
}

/* `*free_from` is where the last record ended. Refusing overlaps bounds the copy's size. */
static bool read_record(struct record *record, const void *region, size_t size, size_t *free_from)
{
    const size_t offset = (size_t)record->id * REGION_UNIT;
    const struct record_header header = read_header(region, size, record->id);

    if (offset < *free_from || header.type == 0 || header.size == 0 ||
        header.key_size > header.size || !region_holds(size, record->id, header.size))
        return false;
    record->type = header.type;
    record->size = header.size;
    record->body = copy_body(words_of(region, record->id) + 1, header.size);
    *free_from = offset + sizeof header + header.size;
    return true;
}

struct snapshot snapshot_take_type(const void *region, size_t size, uint16_t type)
{
    const struct region_header *header = region;
    struct snapshot snapshot = {.dropped = atom_load(&header->dropped, RELAXED),
                                .dropped_time = atom_load(&header->dropped_time, RELAXED)};
    size_t free_from = 0;
    size_t kept = 0;

    read_index(&snapshot, header, size, type);
    for (size_t index = 0; index < snapshot.count; index++) {
        if (read_record(&snapshot.records[index], region, size, &free_from))
            snapshot.records[kept++] = snapshot.records[index];
    }
    snapshot.damaged = snapshot.count - kept;
    snapshot.count = kept;
    return snapshot;
}

struct snapshot snapshot_take(const void *region, size_t size)
{
    return snapshot_take_type(region, size, ANY_TYPE);
}

void snapshot_free(struct snapshot *snapshot)
{
    for (size_t index = 0; index < snapshot->count; index++)
        free(snapshot->records[index].body);
    free(snapshot->records);
    *snapshot = (struct snapshot){0};
}

const void *record_body(const struct record *record, uint16_t type, size_t size)
{
    return record != NULL && record->type == type && record->size >= size ? record->body : NULL;
}

const struct record *snapshot_find(const struct snapshot *snapshot, uint64_t id)
{
    if (id > UINT32_MAX || snapshot->count == 0)
        return NULL;
    return bsearch(&(struct record){.id = (uint32_t)id}, snapshot->records, snapshot->count,
                   sizeof(struct record), compare_ids);
}

const void *snapshot_body(const struct snapshot *snapshot, uint64_t id, uint16_t type, size_t size)
{
    return record_body(snapshot_find(snapshot, id), type, size);
}
