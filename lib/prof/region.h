/*
 * A recorded process's side of the shared memory. No call here locks, allocates or changes errno,
 * so all may be made from inside malloc and from signal handlers.
 */
#ifndef CONCLOCK_PROF_REGION_H
#define CONCLOCK_PROF_REGION_H

#include "prof/format.h"

/*
 * The id of the calling process's record. Zero means that nothing can be recorded: the command
 * has gone, or the region is full.
 */
uint32_t region_process(void) INTERNAL(region_process);

/*
 * Returns the id of the record with this type and key, and makes it if there is none, with a body
 * of `size` bytes: the key, then zeros. Returns zero if there is no room. Keys have no padding.
 * All processes share the records, so a key that is one process's own must include its id.
 */
uint32_t region_intern(uint16_t type, const void *key, size_t key_size, size_t size)
    INTERNAL(region_intern);

/* The same, but it makes nothing. */
uint32_t region_find(uint16_t type, const void *key, size_t key_size, size_t size)
    INTERNAL(region_find);

/* The body, aligned to 8, of a record whose id came from one of the above. Null for zero. */
void *region_body(uint32_t id) INTERNAL(region_body);

/* Whether three quarters of the room are gone, for a recorder that keeps some in reserve. */
bool region_is_nearly_full(void) INTERNAL(region_is_nearly_full);

/* Counts an event that could not be recorded, and how long it lasted. */
void region_drop(uint64_t duration) INTERNAL(region_drop);

#endif
