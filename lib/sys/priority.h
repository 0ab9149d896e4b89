/*
 * Real-time priorities. The kernel wakes a futex's real-time sleepers in order of priority, so the
 * shim must too. Asking for a priority is a system call that a sandbox may forbid, so nobody asks
 * until the process has shown that it uses real-time scheduling.
 */
#ifndef CONCLOCK_SYS_PRIORITY_H
#define CONCLOCK_SYS_PRIORITY_H

#include "base/attributes.h"

/* Notes that some thread runs, or is about to run, under this scheduling policy. */
void priority_note_policy(int policy) INTERNAL(priority_note_policy);

/* Whether any real-time policy has been noted. */
bool priority_matters(void) INTERNAL(priority_matters);

/* The calling thread's real-time priority; zero if it has none, or if none has been noted. */
int32_t priority_of_caller(void) INTERNAL(priority_of_caller);

#endif
