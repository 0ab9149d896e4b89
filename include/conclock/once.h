/* pthread_once, argument for argument. A zeroed object is ready, and all calls may overlap. */
#ifndef CONCLOCK_ONCE_H
#define CONCLOCK_ONCE_H

#include <conclock/api.h>

typedef struct conclock_once_control {
    uint32_t opaque[6] CONCLOCK_ALIGNED;
} conclock_once_t;

/* clang-format off */
#define CONCLOCK_ONCE_INIT {{0}}
/* clang-format on */

/*
 * Returns 0 once one call of a routine on this object has returned, having made that call if no
 * other thread was making it; or EINVAL for a null routine. A routine that is cancelled, exits its
 * thread or throws does not count, nor, in a child, one that was running at the fork. This is not a
 * cancellation point.
 */
CONCLOCK_API int conclock_once(conclock_once_t *once, void (*routine)(void));

#endif
