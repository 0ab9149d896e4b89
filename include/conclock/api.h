/*
 * What every public header shares.
 *
 * A call that cannot fail returns void, a try returns bool, and any other returns 0 or a positive
 * errno value. No call changes errno. Deadlines are absolute, on CLOCK_REALTIME or CLOCK_MONOTONIC.
 */
#ifndef CONCLOCK_API_H
#define CONCLOCK_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>
#include <time.h>

#ifdef __cplusplus
#define CONCLOCK_API extern "C" __attribute__((visibility("default")))
#else
#define CONCLOCK_API extern __attribute__((visibility("default")))
#endif

#define CONCLOCK_ALIGNED __attribute__((aligned(8)))

/* For clang's -Wthread-safety. */
#ifdef __clang__
#define CONCLOCK_ANALYSIS(attribute) __attribute__((attribute))
#else
#define CONCLOCK_ANALYSIS(attribute)
#endif
#define CONCLOCK_CAPABILITY CONCLOCK_ANALYSIS(capability("mutex"))
#define CONCLOCK_GUARDED_BY(lock) CONCLOCK_ANALYSIS(guarded_by(lock))
#define CONCLOCK_REQUIRES(lock) CONCLOCK_ANALYSIS(requires_capability(lock))
#define CONCLOCK_REQUIRES_SHARED(lock) CONCLOCK_ANALYSIS(requires_shared_capability(lock))
#define CONCLOCK_ACQUIRES(lock) CONCLOCK_ANALYSIS(acquire_capability(lock))
#define CONCLOCK_ACQUIRES_SHARED(lock) CONCLOCK_ANALYSIS(acquire_shared_capability(lock))
#define CONCLOCK_ACQUIRES_IF(result, lock) CONCLOCK_ANALYSIS(try_acquire_capability(result, lock))
#define CONCLOCK_ACQUIRES_SHARED_IF(result, lock)                                                  \
    CONCLOCK_ANALYSIS(try_acquire_shared_capability(result, lock))
#define CONCLOCK_RELEASES(lock) CONCLOCK_ANALYSIS(release_generic_capability(lock))
#define CONCLOCK_UNCHECKED CONCLOCK_ANALYSIS(no_thread_safety_analysis)

#endif
