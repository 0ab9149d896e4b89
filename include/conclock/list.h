/*
 * A list of keys and values, newest first, under one of three locking policies. An insert takes
 * constant time and does not look for the key, so a key may be there more than once.
 *
 *                                       may overlap with
 *   insert, get, remove, count, visit   each other
 *   destroy                             nothing
 *
 * Values are the caller's, and any pointer will do. Whoever gets a value from the list sees what
 * was written before it was inserted. Whoever removes one may free it, unless another thread may
 * still be using it after a get; a visitor's value cannot be removed until the visitor returns.
 */
#ifndef CONCLOCK_LIST_H
#define CONCLOCK_LIST_H

#include <conclock/api.h>

typedef struct conclock_list conclock_list_t;

typedef enum conclock_list_policy {
    /* One call at a time. */
    CONCLOCK_LIST_ONE_LOCK,
    /* A lock for each entry. A walk takes the next before it releases the last. */
    CONCLOCK_LIST_HAND_OVER_HAND,
    /* The same, with a lock for each block of entries. */
    CONCLOCK_LIST_HYBRID
} conclock_list_policy_t;

/* Returns false to stop. It runs under a lock: it must return, and may call only count. */
typedef bool (*conclock_list_visitor_t)(uint64_t key, void *value, void *context);

/* Returns an empty list, or null if the policy is unknown or there is no memory. */
CONCLOCK_API conclock_list_t *conclock_list_create(conclock_list_policy_t policy);

/* Passes each value that is left to `release`, unless that is null. A null list is ignored. */
CONCLOCK_API void conclock_list_destroy(conclock_list_t *list, void (*release)(void *value));

/* Adds an entry at the front. Returns 0, or ENOMEM with nothing changed. */
CONCLOCK_API int conclock_list_insert(conclock_list_t *list, uint64_t key, void *value);

/* These find the newest entry with the key. If there is one and `value` is not null, it is set. */
CONCLOCK_API bool conclock_list_get(conclock_list_t *list, uint64_t key, void **value);
CONCLOCK_API bool conclock_list_remove(conclock_list_t *list, uint64_t key, void **value);

CONCLOCK_API size_t conclock_list_count(const conclock_list_t *list);

/* Visits the entries of one moment, newest first. Returns false if the visitor stopped it. */
CONCLOCK_API bool conclock_list_visit(conclock_list_t *list, conclock_list_visitor_t visitor,
                                      void *context);

#endif
