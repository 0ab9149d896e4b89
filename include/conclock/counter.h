/*
 * An exact counter under one lock. It wraps on overflow.
 *
 *                                    may overlap with
 *   increment, decrement, add, get   each other
 *   destroy                          nothing but a call whose effect its caller has seen
 *
 * Each call is atomic, and sees what any thread wrote before an earlier one. So a counter can count
 * references: the thread that takes it to zero may destroy it.
 */
#ifndef CONCLOCK_COUNTER_H
#define CONCLOCK_COUNTER_H

#include <conclock/api.h>

typedef struct conclock_counter conclock_counter_t;

/* Returns a counter at zero, or null if there is no memory. */
CONCLOCK_API conclock_counter_t *conclock_counter_create(void);

/* A null counter is ignored. */
CONCLOCK_API void conclock_counter_destroy(conclock_counter_t *counter);

/* These return the new value. */
CONCLOCK_API int64_t conclock_counter_increment(conclock_counter_t *counter);
CONCLOCK_API int64_t conclock_counter_decrement(conclock_counter_t *counter);
CONCLOCK_API int64_t conclock_counter_add(conclock_counter_t *counter, int64_t amount);

CONCLOCK_API int64_t conclock_counter_get(conclock_counter_t *counter);

#endif
