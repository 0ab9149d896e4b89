/*
 * Stand-ins for what the library asks of libc. They are linked into the object under test, where
 * they hide the real functions, so that lib/sys too is checked as it is shipped (but see
 * machine.c).
 */
#ifndef MODEL_FAKE_H
#define MODEL_FAKE_H

#include "model/model.h"

#include <time.h>

#define REPLACES(name) __asm__(#name) __attribute__((visibility("hidden")))

/* A time this long from now, on CLOCK_MONOTONIC. */
struct timespec time_in(uint64_t nanoseconds);
bool time_has_come(const struct timespec *time);

/*
 * From now on the calling thread may be cancelled, wherever its cancellation type allows. After
 * the library's clean-up routines it runs `last_words`, and ends. Null withdraws the permission.
 */
void allow_cancellation(void (*last_words)(void));

/* The same for one signal, wherever the thread has not blocked signals. */
void allow_signal(void (*handler)(void));

/* From now on an allocation may fail, as a disturbance. */
void allow_allocation_failure(void);

/* Makes the first thread the only one in the child of a fork. */
void become_child(void);

/* False, unless a scenario says that the process has never had a second thread. */
extern char single_threaded REPLACES(__libc_single_threaded);

/* Between the stand-ins. */
int fake_clock_gettime(clockid_t clock, struct timespec *time) REPLACES(clock_gettime);
void set_signals_blocked(bool blocked);
bool signals_are_blocked(void);
uint32_t forks_so_far(void);

#endif
