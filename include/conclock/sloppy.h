/*
 * A counter that scales. Each CPU has a local count, which is moved to the global count when it
 * reaches the threshold in either direction. Counts wrap on overflow.
 *
 *                    may overlap with
 *   add, read, sum   each other
 *   destroy          nothing
 *
 * It is for statistics: it orders no other memory, so it cannot count references.
 */
#ifndef CONCLOCK_SLOPPY_H
#define CONCLOCK_SLOPPY_H

#include <conclock/api.h>

typedef struct conclock_sloppy conclock_sloppy_t;

/* Returns a counter at zero, or null if the threshold is below 1 or there is no memory. */
CONCLOCK_API conclock_sloppy_t *conclock_sloppy_create(int64_t threshold);

/* A null counter is ignored. */
CONCLOCK_API void conclock_sloppy_destroy(conclock_sloppy_t *counter);

/* The amount may be negative. */
CONCLOCK_API void conclock_sloppy_add(conclock_sloppy_t *counter, int64_t amount);

/*
 * The global count: one load. Apart from adds that are under way, it is off by less than the
 * threshold times the number of CPUs that have ever added.
 */
CONCLOCK_API int64_t conclock_sloppy_read(const conclock_sloppy_t *counter);

/*
 * The exact total, from a load for each CPU. It counts every add that came before the call, and
 * each add that overlaps with it either once or not at all.
 */
CONCLOCK_API int64_t conclock_sloppy_sum(conclock_sloppy_t *counter);

#endif
