/*
 * The map's hash table, with keys that are strings of bytes. A key may hold zero bytes, and may be
 * empty, in which case its pointer may be null. The dict keeps its own copy of each.
 *
 *                                        may overlap with   from an updater or visitor
 *   get, count                           all but destroy    yes
 *   insert, put, remove, update, visit   all but destroy    no
 *   destroy                              nothing            no
 *
 * Values are the caller's, as in a map: one that has been removed or replaced may be freed, unless
 * another thread may still be using it after a get. One that an updater or visitor has been given
 * stays until that function returns.
 */
#ifndef CONCLOCK_DICT_H
#define CONCLOCK_DICT_H

#include <conclock/api.h>

typedef struct conclock_dict conclock_dict_t;

/* Updaters and visitors run under a bucket's lock. They must return, and should do so soon. */

/*
 * Is given the key's value, or null if the key is not present. Returns true to leave the key in the
 * dict with whatever is then in *value, or false to leave it out.
 */
typedef bool (*conclock_dict_updater_t)(void **value, bool present, void *context);

/* Returns false to stop. The key has no terminator, and is good only until then. */
typedef bool (*conclock_dict_visitor_t)(const void *key, size_t length, void *value, void *context);

/* Returns an empty dict sized for `expected` entries, which may be 0; or null if out of memory. */
CONCLOCK_API conclock_dict_t *conclock_dict_create(size_t expected);

/* Passes each value that is left to `release`, unless that is null. A null dict is ignored. */
CONCLOCK_API void conclock_dict_destroy(conclock_dict_t *dict, void (*release)(void *value));

/* Returns 0; or EEXIST or ENOMEM, with nothing changed. */
CONCLOCK_API int conclock_dict_insert(conclock_dict_t *dict, const void *key, size_t length,
                                      void *value);

/*
 * Inserts or replaces. Returns 0, with the old value or null in `replaced` unless that is null; or
 * ENOMEM with nothing changed.
 */
CONCLOCK_API int conclock_dict_put(conclock_dict_t *dict, const void *key, size_t length,
                                   void *value, void **replaced);

/* These say whether the key was there. If it was and `value` is not null, that is set. */
CONCLOCK_API bool conclock_dict_get(const conclock_dict_t *dict, const void *key, size_t length,
                                    void **value);
CONCLOCK_API bool conclock_dict_remove(conclock_dict_t *dict, const void *key, size_t length,
                                       void **value);

/* Reads and changes one key atomically. Returns 0 after one call of the updater, or ENOMEM. */
CONCLOCK_API int conclock_dict_update(conclock_dict_t *dict, const void *key, size_t length,
                                      conclock_dict_updater_t updater, void *context);

/* Exact, except that each change that overlaps with the call may or may not be counted. */
CONCLOCK_API size_t conclock_dict_count(const conclock_dict_t *dict);

/*
 * Visits, in no set order, each key that is present throughout exactly once, and any other at most
 * once. Returns false if the visitor stopped it.
 */
CONCLOCK_API bool conclock_dict_visit(conclock_dict_t *dict, conclock_dict_visitor_t visitor,
                                      void *context);

#endif
