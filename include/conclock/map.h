/*
 * A hash table with 64-bit keys, all of them valid. Writers lock one bucket, and readers write
 * nothing. It grows while in use, and keeps its largest size until it is destroyed.
 *
 *                                        may overlap with   from an updater or visitor
 *   get, count                           all but destroy    yes
 *   insert, put, remove, update, visit   all but destroy    no
 *   destroy                              nothing            no
 *
 * Values are the caller's, and any pointer will do. Whoever gets a value from the map sees what was
 * written before it was stored. Whoever removes or replaces one may free it, unless another thread
 * may still be using it after a get. An updater's or visitor's value stays until that function
 * returns, so that is the place to use, or take a reference to, a value that others may free.
 */
#ifndef CONCLOCK_MAP_H
#define CONCLOCK_MAP_H

#include <conclock/api.h>

typedef struct conclock_map conclock_map_t;

/* Updaters and visitors run under a bucket's lock. They must return, and should do so soon. */

/*
 * Is given the key's value, or null if the key is not present. Returns true to leave the key in the
 * map with whatever is then in *value, or false to leave it out.
 */
typedef bool (*conclock_map_updater_t)(void **value, bool present, void *context);

/* Returns false to stop. */
typedef bool (*conclock_map_visitor_t)(uint64_t key, void *value, void *context);

/* Returns an empty map sized for `expected` entries, which may be 0; or null for lack of memory. */
CONCLOCK_API conclock_map_t *conclock_map_create(size_t expected);

/* Passes each value that is left to `release`, unless that is null. A null map is ignored. */
CONCLOCK_API void conclock_map_destroy(conclock_map_t *map, void (*release)(void *value));

/* Returns 0; or EEXIST or ENOMEM, with nothing changed. */
CONCLOCK_API int conclock_map_insert(conclock_map_t *map, uint64_t key, void *value);

/*
 * Inserts or replaces. Returns 0, with the old value or null in `replaced` unless that is null; or
 * ENOMEM with nothing changed.
 */
CONCLOCK_API int conclock_map_put(conclock_map_t *map, uint64_t key, void *value, void **replaced);

/* These say whether the key was there. If it was and `value` is not null, that is set. */
CONCLOCK_API bool conclock_map_get(const conclock_map_t *map, uint64_t key, void **value);
CONCLOCK_API bool conclock_map_remove(conclock_map_t *map, uint64_t key, void **value);

/* Reads and changes one key atomically. Returns 0 after one call of the updater, or ENOMEM. */
CONCLOCK_API int conclock_map_update(conclock_map_t *map, uint64_t key,
                                     conclock_map_updater_t updater, void *context);

/* Exact, except that each change that overlaps with the call may or may not be counted. */
CONCLOCK_API size_t conclock_map_count(const conclock_map_t *map);

/*
 * Visits, in no set order, each key that is present throughout exactly once, and any other at most
 * once. Returns false if the visitor stopped it.
 */
CONCLOCK_API bool conclock_map_visit(conclock_map_t *map, conclock_map_visitor_t visitor,
                                     void *context);

#endif
