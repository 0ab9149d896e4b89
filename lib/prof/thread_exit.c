#include "prof/thread_exit.h"

#include <limits.h>
#include <pthread.h>

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_key_t key;
static bool have_key;

static THREAD_LOCAL void (*exit_hook)(void);
static THREAD_LOCAL unsigned rounds;

/* Destructors run in rounds for as long as any key is set. The last round is ours. */
static void end_round(void *value)
{
    if (++rounds < PTHREAD_DESTRUCTOR_ITERATIONS)
        pthread_setspecific(key, value);
    else
        exit_hook();
}

static void create_key(void)
{
    have_key = pthread_key_create(&key, end_round) == 0;
}

/* Early, because glibc sets only its first 32 keys without allocating. */
__attribute__((constructor)) static void reserve_key(void)
{
    pthread_once(&once, create_key);
}

void thread_exit_watch(void (*hook)(void))
{
    reserve_key();
    exit_hook = hook;
    if (have_key)
        pthread_setspecific(key, &key);
}
