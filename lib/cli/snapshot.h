/*
 * A private copy of the records in a region, which is the only way that the command reads one.
 * It may be taken while the program runs, and of any bytes whatever. The framing is checked here;
 * the fields of a body are still the program's to choose, and may have been copied mid-change.
 */
#ifndef CONCLOCK_CLI_SNAPSHOT_H
#define CONCLOCK_CLI_SNAPSHOT_H

#include "prof/format.h"

struct record {
    uint32_t id;
    uint16_t type;
    size_t size;
    void *body;
};

struct snapshot {
    /* In the order in which they were made. */
    struct record *records;
    size_t count;
    uint64_t dropped;
    uint64_t dropped_time;
    /* Entries of the index that led to no record: the program has written over them. */
    size_t damaged;
};

/* `size` is at least REGION_SMALLEST. */
struct snapshot snapshot_take(const void *region, size_t size);

/* The same with one type of record alone, which is quick enough to poll. */
struct snapshot snapshot_take_type(const void *region, size_t size, uint16_t type);

void snapshot_free(struct snapshot *snapshot);

/* The record's body if it has this type and at least `size` bytes, else null. Takes null too. */
const void *record_body(const struct record *record, uint16_t type, size_t size);

/* Returns null if there is none. */
const struct record *snapshot_find(const struct snapshot *snapshot, uint64_t id);

/* Both of the above. */
const void *snapshot_body(const struct snapshot *snapshot, uint64_t id, uint16_t type, size_t size);

#endif
