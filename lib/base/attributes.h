/* Compiler attributes, and the facts about the machine that layouts depend on. */
#ifndef CONCLOCK_BASE_ATTRIBUTES_H
#define CONCLOCK_BASE_ATTRIBUTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CACHE_LINE 64
#define CACHE_ALIGNED __attribute__((aligned(CACHE_LINE)))

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NOINLINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))

/*
 * Follows the declaration of whatever the library's files share but do not export. Visibility
 * means nothing to a static link, so the symbol also gets a name that no program's can clash with.
 */
#define INTERNAL(name) __asm__("conclock__" #name) __attribute__((visibility("hidden")))

/* Other TLS models may call malloc on first use. musl's do not, and it cannot dlopen this one. */
#ifdef __GLIBC__
#define THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))
#else
#define THREAD_LOCAL _Thread_local
#endif

#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

/* Asserts that a public type's opaque storage can hold the structure behind it. */
#define ASSERT_FITS(inner, outer)                                                                  \
    _Static_assert(sizeof(inner) <= sizeof(outer) && _Alignof(inner) <= _Alignof(outer),           \
                   #inner " must fit in " #outer)

#endif
