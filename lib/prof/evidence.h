/* What the debugging recorder keeps for good: the orders in which locks are taken, and misuses. */
#ifndef CONCLOCK_PROF_EVIDENCE_H
#define CONCLOCK_PROF_EVIDENCE_H

#include "prof/debug.h"

/* The thread has taken `request` by a call that could wait for ever, and has yet to add the hold.
 */
void note_order(struct thread_record *self, const struct lock_use *request) INTERNAL(note_order);

void note_misuse(struct thread_record *self, enum misuse misuse, const struct lock_use *call,
                 struct holding holder) INTERNAL(note_misuse);

#endif
