/* Says which lock an object is, and of what sort, from the object's own bytes. */
#ifndef CONCLOCK_PROF_IDENTITY_H
#define CONCLOCK_PROF_IDENTITY_H

#include "prof/debug.h"
#include "prof/recorder.h"

/* Fills in the address, the serial and the traits. Gives a new lock its serial. */
struct lock_use identify(void *lock, enum lock_kind kind) INTERNAL(identify);

/* Gives the mutex TRAIT_SEMAPHORE for the rest of its life. */
void mark_semaphore(pthread_mutex_t *mutex) INTERNAL(mark_semaphore);

/* Fills in the place. */
void locate(struct lock_use *use) INTERNAL(locate);

/* Whether no thread holds it, recorded or not. */
bool is_free(void *lock, enum lock_kind kind) INTERNAL(is_free);

#endif
