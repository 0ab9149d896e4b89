/* The entry points that other entry points are built on. */
#ifndef CONCLOCK_PRELOAD_SHIM_H
#define CONCLOCK_PRELOAD_SHIM_H

#include "preload/layout.h"
#include "preload/symbols.h"

ENTRY int shim_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes);
ENTRY int shim_mutex_destroy(pthread_mutex_t *mutex);
ENTRY int shim_mutex_lock(pthread_mutex_t *mutex);
ENTRY int shim_mutex_trylock(pthread_mutex_t *mutex);
ENTRY int shim_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *when);
ENTRY int shim_mutex_unlock(pthread_mutex_t *mutex);

ENTRY int shim_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes);
ENTRY int shim_cond_destroy(pthread_cond_t *cond);
ENTRY int shim_cond_signal(pthread_cond_t *cond);
ENTRY int shim_cond_broadcast(pthread_cond_t *cond);
ENTRY int shim_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex);
ENTRY int shim_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex,
                              const struct timespec *when);

/* For a condition wait of ours on a mutex that is glibc's. */
extern const struct mutex_calls glibc_mutex_calls INTERNAL(glibc_mutex_calls);

/* glibc's own lock and unlock, whatever the kind. */
int glibc_mutex_lock(pthread_mutex_t *mutex) INTERNAL(glibc_mutex_lock);
int glibc_mutex_unlock(pthread_mutex_t *mutex) INTERNAL(glibc_mutex_unlock);

#endif
