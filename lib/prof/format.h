/*
 * The layout of the shared memory that the command owns and every recorded process writes.
 *
 *     | header | index | records ...
 *
 * Records are only ever added. One is published by putting its id in the index, a hash table over
 * the records' keys, so a process that dies halfway through leaves nothing but a gap. The recorded
 * program can write anywhere in it: neither side may follow an id or a size without checking it.
 *
 * This is private to one build of the command and its recorders.
 */
#ifndef CONCLOCK_PROF_FORMAT_H
#define CONCLOCK_PROF_FORMAT_H

#include "base/atomic.h"
#include "base/attributes.h"

/* Holds "SEGMENT:TOKEN": the System V id of the memory, and its header's token. */
#define REGION_VARIABLE "CONCLOCK_RECORDING"

/* A record's id is its offset in these units. Zero is no record. */
#define REGION_UNIT 128
#define REGION_SMALLEST ((size_t)1 << 14)
#define REGION_LARGEST ((size_t)1 << 30)

#define STACK_DEPTH 64
#define BUILD_ID_SIZE 32
#define MODULE_PATH_SIZE 1024

struct region_header {
    /* Tells this recording from a later segment that was given the same id. */
    _Alignas(REGION_UNIT) uint64_t token;
    /* The units handed out to records. */
    _Alignas(REGION_UNIT) _Atomic uint32_t used;
    /* The slots of the index from here on are empty. */
    _Atomic uint32_t reach;
    /* Events that were lost for want of room, and their duration in nanoseconds, if any. */
    _Alignas(REGION_UNIT) _Atomic uint64_t dropped;
    _Atomic uint64_t dropped_time;
};

/* What precedes a record's body. The body starts with the key, which never changes. */
struct record_header {
    uint16_t type;
    uint16_t key_size;
    uint32_t size;
};

enum record_type {
    RECORD_PROCESS = 1,
    RECORD_MODULE,
    RECORD_STACK,
    /* A recorder numbers its own types from here. */
    RECORD_FIRST_OWN,
};

/* A fork or an exec starts a new one. */
struct process_record {
    struct process_key {
        /* CLOCK_MONOTONIC, in nanoseconds, like every time here. */
        uint64_t started;
        uint64_t pid;
    } key;
    /* Zero unless the process has called exit(). */
    _Atomic uint64_t ended;
};

/* An executable or a library. All of it is key, and it stops at the end of the path. */
struct module_record {
    uint8_t build_id_size;
    uint8_t build_id[BUILD_ID_SIZE];
    char path[MODULE_PATH_SIZE];
};

/*
 * An address as its module's ELF file has it, which is the same in every process; or, with no
 * module, as the process had it. A stack record is an array of these, all key: the return
 * addresses, innermost first.
 */
struct place {
    uint64_t module;
    uint64_t address;
};

/* Enough for the most records that could fit. */
static inline size_t region_slot_count(size_t region_size)
{
    return region_size / REGION_UNIT;
}

static inline uint32_t region_first_id(size_t region_size)
{
    const size_t end =
        sizeof(struct region_header) + region_slot_count(region_size) * sizeof(uint32_t);

    return (uint32_t)((end + REGION_UNIT - 1) / REGION_UNIT);
}

/* Whether a record with this id and a body of this size lies among the region's records. */
static inline bool region_holds(size_t region_size, uint64_t id, uint64_t size)
{
    return id >= region_first_id(region_size) && id < region_size / REGION_UNIT &&
           size <= region_size - id * REGION_UNIT - sizeof(struct record_header);
}

#endif
