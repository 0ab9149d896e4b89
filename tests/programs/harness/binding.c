/* A shim that is bypassed passes every test, so each run asks where its calls really go. */
#include "programs/harness/scenario.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <threads.h>

void expect_provided(const char *name, void (*function)(void))
{
    const char *provider = getenv("PROVIDER");
    Dl_info found;

    if (provider == NULL)
        provider = "libc.so.6";
    EXPECT(dladdr((void *)function, &found) != 0);
    if (strcmp(basename(found.dli_fname), provider) != 0) {
        (void)fprintf(stderr, "%s is bound to %s, not to %s\n", name, found.dli_fname, provider);
        exit(EXIT_FAILURE);
    }
}

/* Position-independent code takes a function's address by the same look-up that binds its calls. */
#define PROVIDED(function) expect_provided(#function, (void (*)(void))(function))

void expect_all_provided(void)
{
    PROVIDED(pthread_mutex_init);
    PROVIDED(pthread_mutex_destroy);
    PROVIDED(pthread_mutex_lock);
    PROVIDED(pthread_mutex_trylock);
    PROVIDED(pthread_mutex_timedlock);
    PROVIDED(pthread_mutex_clocklock);
    PROVIDED(pthread_mutex_unlock);
    PROVIDED(pthread_cond_init);
    PROVIDED(pthread_cond_destroy);
    PROVIDED(pthread_cond_wait);
    PROVIDED(pthread_cond_timedwait);
    PROVIDED(pthread_cond_clockwait);
    PROVIDED(pthread_cond_signal);
    PROVIDED(pthread_cond_broadcast);
    PROVIDED(pthread_rwlock_init);
    PROVIDED(pthread_rwlock_destroy);
    PROVIDED(pthread_rwlock_rdlock);
    PROVIDED(pthread_rwlock_tryrdlock);
    PROVIDED(pthread_rwlock_timedrdlock);
    PROVIDED(pthread_rwlock_clockrdlock);
    PROVIDED(pthread_rwlock_wrlock);
    PROVIDED(pthread_rwlock_trywrlock);
    PROVIDED(pthread_rwlock_timedwrlock);
    PROVIDED(pthread_rwlock_clockwrlock);
    PROVIDED(pthread_rwlock_unlock);
    PROVIDED(pthread_spin_lock);
    PROVIDED(mtx_init);
    PROVIDED(mtx_destroy);
    PROVIDED(mtx_lock);
    PROVIDED(mtx_trylock);
    PROVIDED(mtx_timedlock);
    PROVIDED(mtx_unlock);
    PROVIDED(cnd_init);
    PROVIDED(cnd_destroy);
    PROVIDED(cnd_wait);
    PROVIDED(cnd_timedwait);
    PROVIDED(cnd_signal);
    PROVIDED(cnd_broadcast);
}
