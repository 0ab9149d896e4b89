/* glibc's symbol versions: defining ours under them, and finding the definitions that they hide. */
#ifndef CONCLOCK_PRELOAD_SYMBOLS_H
#define CONCLOCK_PRELOAD_SYMBOLS_H

#include "base/atomic.h"
#include "base/attributes.h"

/* SINCE(v) is for a call that is older than every port but x86-64. */
#if defined(__x86_64__)
#define BASE "GLIBC_2.2.5"
#define SINCE(version) "GLIBC_" version
#elif defined(__aarch64__)
#define BASE "GLIBC_2.17"
#define SINCE(version) BASE
#elif defined(__riscv)
#define BASE "GLIBC_2.27"
#define SINCE(version) BASE
#else
#error "glibc's symbol versions are not known for this architecture"
#endif

#define WITH_C11 "GLIBC_2.28"
#define WITH_CLOCKS "GLIBC_2.30"

/* Marks an entry point. Its public names come from the macros below. */
#define ENTRY __attribute__((visibility("default")))

#define EXPORT(function, name, version) __asm__(".symver " #function ", " name "@@" version)
#define EXPORT_OLD(function, name, version) __asm__(".symver " #function ", " name "@" version)

/* For a call that got a second version when libpthread was merged into libc. */
#define EXPORT_MOVED(function, name, version)                                                      \
    EXPORT_OLD(function, name, version);                                                           \
    EXPORT(function, name, "GLIBC_2.34")

/*
 * A definition that ours hides. It is looked up by the constructor, because dlvsym takes the
 * loader's lock and clears dlerror(); or on first use, if that comes sooner.
 */
struct hidden_call {
    const char *name;
    const char *version;
    _Atomic(void *) address;
};

void *hidden_call_find(struct hidden_call *call) INTERNAL(hidden_call_find);

/* Defines next_ID. The linker gathers these into one array for the constructor. */
#define HIDDEN_CALL(id, name, version)                                                             \
    static struct hidden_call next_##id                                                            \
        __attribute__((used, section("hidden_calls"), aligned(sizeof(void *)))) = {name, version,  \
                                                                                   NULL}

/* The hidden definition, with the type of `like`. */
#define NEXT(id, like) ((__typeof__(&(like)))hidden_call_find(&next_##id))

#endif
