/* Calling a program's routine that may never return. */
#ifndef CONCLOCK_SYNC_UNWIND_H
#define CONCLOCK_SYNC_UNWIND_H

#include "base/attributes.h"

/*
 * Calls `routine`. If that is left by cancellation, by pthread_exit, by an exception or, on glibc,
 * by longjmp, `undo` is called on the way out.
 */
void call_or_undo(void (*routine)(void), void (*undo)(void *), void *argument)
    INTERNAL(call_or_undo);

#endif
