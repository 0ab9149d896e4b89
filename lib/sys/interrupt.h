/* What can take a thread away in the middle of a call: cancellation, signals and longjmp. */
#ifndef CONCLOCK_SYS_INTERRUPT_H
#define CONCLOCK_SYS_INTERRUPT_H

#include "base/attributes.h"

#include <pthread.h>

/*
 * A routine to run if the thread leaves the frame that holds this record by cancellation or, on
 * glibc, by longjmp. Unlike pthread_cleanup_push it needs no setjmp and no libgcc.
 */
struct cleanup {
#ifdef __GLIBC__
    struct _pthread_cleanup_buffer record;
#else
    struct __ptcb record;
    void (*routine)(void *);
    void *argument;
#endif
};

void cleanup_push(struct cleanup *cleanup, void (*routine)(void *), void *argument)
    INTERNAL(cleanup_push);
/* Removes the record without running it. */
void cleanup_pop(struct cleanup *cleanup) INTERNAL(cleanup_pop);

/*
 * A raw futex call is not a cancellation point. Between these two the thread may be cancelled at
 * any instruction, so only a sleep belongs there. The second takes what the first returned.
 */
int cancel_allow(void) INTERNAL(cancel_allow);
void cancel_restore(int type) INTERNAL(cancel_restore);

/*
 * For a shim, which sees every pthread_cancel: it calls the first when it is loaded, and the second
 * before each one. In between, cancel_restore() makes no system call.
 */
void cancel_expect_notice(void) INTERNAL(cancel_expect_notice);
void cancel_give_notice(void) INTERNAL(cancel_give_notice);

/* Holds off asynchronous cancellation and, at the price of two system calls, signal handlers. */
struct shield {
    int cancel_type;
    bool blocks_signals;
    /* Room for the kernel's signal set on every architecture. */
    uint64_t signals[2];
};

void shield_raise(struct shield *shield, bool block_signals) INTERNAL(shield_raise);
void shield_lower(const struct shield *shield) INTERNAL(shield_lower);

#endif
