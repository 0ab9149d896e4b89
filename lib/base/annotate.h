/*
 * Tells a program's ThreadSanitizer about ordering that it cannot see, because it happens inside
 * an uninstrumented library. Public entry points call these; the shims do not.
 *
 * When the library is itself instrumented they do nothing, so that its real atomics are checked.
 */
#ifndef CONCLOCK_BASE_ANNOTATE_H
#define CONCLOCK_BASE_ANNOTATE_H

#include "base/attributes.h"

#if defined(__SANITIZE_THREAD__)
#define ANNOTATE false
#elif defined(__has_feature)
#define ANNOTATE (!__has_feature(thread_sanitizer))
#else
#define ANNOTATE true
#endif

extern void tsan_acquire(const void *object) __asm__("__tsan_acquire") __attribute__((weak, cold));
extern void tsan_release(const void *object) __asm__("__tsan_release") __attribute__((weak, cold));

/* The fastest paths ask this first, because a load that follows an atomic step has to wait for it.
 */
static inline bool annotating(void)
{
    return ANNOTATE && UNLIKELY(tsan_acquire != NULL);
}

/* Call after acquiring: what follows comes after every earlier release of `object`. */
static inline void annotate_acquire(const void *object)
{
    if (annotating())
        tsan_acquire(object);
}

/* Call before releasing. */
static inline void annotate_release(const void *object)
{
    if (ANNOTATE && UNLIKELY(tsan_release != NULL))
        tsan_release(object);
}

/* Passes on the result of a call that acquires `object` when it returns 0. */
static inline int annotate_acquire_on_success(const void *object, int result)
{
    if (result == 0)
        annotate_acquire(object);
    return result;
}

/* The same for a try. */
static inline bool annotate_acquire_if(const void *object, bool acquired)
{
    if (acquired)
        annotate_acquire(object);
    return acquired;
}

#endif
