/* A shim whose mutex goes wrong in the way that $FAULT names. It has no rwlock. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))

static const char *fault;

__attribute__((constructor)) static void choose_fault(void)
{
    fault = getenv("FAULT");
}

EXPORT int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    (void)mutex;
    if (fault && strcmp(fault, "crash") == 0)
        raise(SIGKILL);
    if (fault && strcmp(fault, "hang") == 0) {
        dprintf(STDERR_FILENO, "hanging %d\n", (int)getpid());
        for (;;)
            pause();
    }
    return 0;
}

EXPORT int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    (void)mutex;
    return 0;
}
