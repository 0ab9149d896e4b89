/* Tells a recorder that a thread is ending. */
#ifndef CONCLOCK_PROF_THREAD_EXIT_H
#define CONCLOCK_PROF_THREAD_EXIT_H

#include "base/attributes.h"

/*
 * Has `hook` called in this thread when it returns, is cancelled or calls pthread_exit, after the
 * program's own destructors, which may still unlock. It is not called when the process exits.
 */
void thread_exit_watch(void (*hook)(void)) INTERNAL(thread_exit_watch);

#endif
