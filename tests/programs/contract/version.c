/* Programs that were linked against older glibcs, on x86-64. Other ports have other versions. */
#include "programs/harness/objects.h"

#include <dlfcn.h>

#if defined(__x86_64__) && !defined(__ILP32__)
#define KNOWN_VERSIONS
#include <threads.h>

/* Declares old_NAME and alias_NAME as an old binary's references to NAME and __NAME. */
#define OLD(name, version)                                                                         \
    extern __typeof__(name) old_##name;                                                            \
    __asm__(".symver old_" #name ", " #name "@GLIBC_" version)
#define ALIAS(name)                                                                                \
    extern __typeof__(name) alias_##name;                                                          \
    __asm__(".symver alias_" #name ", __" #name "@GLIBC_2.2.5")

ALIAS(pthread_mutex_init);
ALIAS(pthread_mutex_destroy);
ALIAS(pthread_mutex_lock);
ALIAS(pthread_mutex_trylock);
ALIAS(pthread_mutex_unlock);
ALIAS(pthread_rwlock_init);
ALIAS(pthread_rwlock_destroy);
ALIAS(pthread_rwlock_rdlock);
ALIAS(pthread_rwlock_tryrdlock);
ALIAS(pthread_rwlock_wrlock);
ALIAS(pthread_rwlock_trywrlock);
ALIAS(pthread_rwlock_unlock);
OLD(pthread_mutex_trylock, "2.2.5");
OLD(pthread_mutex_timedlock, "2.2.5");
OLD(pthread_rwlock_init, "2.2.5");
OLD(pthread_rwlock_destroy, "2.2.5");
OLD(pthread_rwlock_rdlock, "2.2.5");
OLD(pthread_rwlock_tryrdlock, "2.2.5");
OLD(pthread_rwlock_timedrdlock, "2.2.5");
OLD(pthread_rwlock_wrlock, "2.2.5");
OLD(pthread_rwlock_trywrlock, "2.2.5");
OLD(pthread_rwlock_timedwrlock, "2.2.5");
OLD(pthread_rwlock_unlock, "2.2.5");
OLD(pthread_cond_init, "2.2.5");
OLD(pthread_cond_destroy, "2.2.5");
OLD(pthread_cond_wait, "2.2.5");
OLD(pthread_cond_timedwait, "2.2.5");
OLD(pthread_cond_signal, "2.2.5");
OLD(pthread_cond_broadcast, "2.2.5");
OLD(mtx_init, "2.28");
OLD(mtx_destroy, "2.28");
OLD(mtx_lock, "2.28");
OLD(mtx_trylock, "2.28");
OLD(mtx_timedlock, "2.28");
OLD(mtx_unlock, "2.28");
OLD(cnd_init, "2.28");
OLD(cnd_destroy, "2.28");
OLD(cnd_wait, "2.28");
OLD(cnd_timedwait, "2.28");
OLD(cnd_signal, "2.28");
OLD(cnd_broadcast, "2.28");
OLD(pthread_mutex_clocklock, "2.30");
OLD(pthread_cond_clockwait, "2.30");
OLD(pthread_rwlock_clockrdlock, "2.30");
OLD(pthread_rwlock_clockwrlock, "2.30");

/* Names a function, having checked where it is bound. */
#define BOUND(function) (expect_provided(#function, (void (*)(void))(function)), function)

static const struct timespec past = {0, 0};

static void aliases_are_the_same_calls(void)
{
    pthread_mutex_t mutex;
    pthread_rwlock_t rwlock;

    OK(BOUND(alias_pthread_mutex_init)(&mutex, NULL));
    OK(BOUND(alias_pthread_mutex_lock)(&mutex));
    RETURNS(BOUND(alias_pthread_mutex_trylock)(&mutex), EBUSY);

    struct actor *waiter = start_blocked(mutex_lock, &mutex);

    OK(BOUND(alias_pthread_mutex_unlock)(&mutex));
    EQUAL(finish(waiter), 0);
    OK(BOUND(alias_pthread_mutex_destroy)(&mutex));

    OK(BOUND(alias_pthread_rwlock_init)(&rwlock, NULL));
    OK(BOUND(alias_pthread_rwlock_rdlock)(&rwlock));
    RETURNS(BOUND(alias_pthread_rwlock_trywrlock)(&rwlock), EBUSY);
    OK(pthread_rwlock_unlock(&rwlock));
    OK(BOUND(alias_pthread_rwlock_wrlock)(&rwlock));
    RETURNS(BOUND(alias_pthread_rwlock_tryrdlock)(&rwlock), EBUSY);
    OK(BOUND(alias_pthread_rwlock_unlock)(&rwlock));
    OK(BOUND(alias_pthread_rwlock_destroy)(&rwlock));
}

static void old_versions_are_the_same_calls(void)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
    pthread_rwlock_t rwlock;

    OK(BOUND(old_pthread_mutex_trylock)(&mutex));
    RETURNS(BOUND(old_pthread_mutex_timedlock)(&mutex, &past), ETIMEDOUT);
    RETURNS(BOUND(old_pthread_mutex_clocklock)(&mutex, CLOCK_MONOTONIC, &past), ETIMEDOUT);
    RETURNS(BOUND(old_pthread_cond_clockwait)(&cond, &mutex, CLOCK_MONOTONIC, &past), ETIMEDOUT);

    OK(BOUND(old_pthread_rwlock_init)(&rwlock, NULL));
    OK(BOUND(old_pthread_rwlock_wrlock)(&rwlock));
    RETURNS(BOUND(old_pthread_rwlock_tryrdlock)(&rwlock), EBUSY);
    RETURNS(BOUND(old_pthread_rwlock_timedrdlock)(&rwlock, &past), EDEADLK);
    RETURNS(BOUND(old_pthread_rwlock_clockrdlock)(&rwlock, CLOCK_MONOTONIC, &past), EDEADLK);
    OK(BOUND(old_pthread_rwlock_unlock)(&rwlock));
    OK(BOUND(old_pthread_rwlock_rdlock)(&rwlock));
    RETURNS(BOUND(old_pthread_rwlock_trywrlock)(&rwlock), EBUSY);
    RETURNS(BOUND(old_pthread_rwlock_timedwrlock)(&rwlock, &past), ETIMEDOUT);
    RETURNS(BOUND(old_pthread_rwlock_clockwrlock)(&rwlock, CLOCK_MONOTONIC, &past), ETIMEDOUT);
    OK(pthread_rwlock_unlock(&rwlock));
    OK(BOUND(old_pthread_rwlock_destroy)(&rwlock));
}

static void old_c11_versions_are_the_same_calls(void)
{
    mtx_t mutex;
    cnd_t cond;

    RETURNS(BOUND(old_mtx_init)(&mutex, mtx_timed | mtx_recursive), thrd_success);
    RETURNS(BOUND(old_cnd_init)(&cond), thrd_success);
    RETURNS(BOUND(old_cnd_wait)(&cond, &mutex), thrd_error);
    RETURNS(BOUND(old_mtx_lock)(&mutex), thrd_success);
    RETURNS(BOUND(old_cnd_timedwait)(&cond, &mutex, &past), thrd_timedout);
    RETURNS(BOUND(old_mtx_trylock)(&mutex), thrd_success);
    RETURNS(BOUND(old_mtx_timedlock)(&mutex, &past), thrd_success);
    for (int depth = 3; depth > 0; depth--)
        RETURNS(BOUND(old_mtx_unlock)(&mutex), thrd_success);
    RETURNS(BOUND(old_cnd_signal)(&cond), thrd_success);
    RETURNS(BOUND(old_cnd_broadcast)(&cond), thrd_success);
    BOUND(old_cnd_destroy)(&cond);
    BOUND(old_mtx_destroy)(&mutex);
}

/* The oldest condition variable is one pointer. What follows it is the program's. */
static union {
    pthread_cond_t cond;
    uint64_t words[sizeof(pthread_cond_t) / sizeof(uint64_t)];
} oldest;

static int wait_on_oldest(void *argument)
{
    struct monitor *monitor = argument;

    OK(pthread_mutex_lock(&monitor->mutex));
    monitor->waiters++;
    RETURNS(BOUND(old_pthread_cond_timedwait)(&oldest.cond, &monitor->mutex, &past), ETIMEDOUT);
    monitor->tokens++;
    OK(BOUND(old_pthread_cond_wait)(&oldest.cond, &monitor->mutex));
    monitor->waiters--;
    return mutex_unlock(&monitor->mutex);
}

static void oldest_cond_is_one_pointer(void)
{
    static struct monitor monitor;
    pthread_condattr_t shared;

    memset(&oldest, 0xa5, sizeof oldest);
    OK(pthread_condattr_init(&shared));
    OK(pthread_condattr_setpshared(&shared, PTHREAD_PROCESS_SHARED));
    RETURNS(old_pthread_cond_init(&oldest.cond, &shared), EINVAL);
    OK(BOUND(old_pthread_cond_init)(&oldest.cond, NULL));
    for (int round = 1; round <= 2; round++) {
        struct actor *waiter = start_waiter(wait_on_oldest, &monitor);

        WAIT_UNTIL(*(volatile int *)&monitor.tokens == round);
        OK(pthread_mutex_lock(&monitor.mutex));
        OK((round == 1 ? BOUND(old_pthread_cond_signal)
                       : BOUND(old_pthread_cond_broadcast))(&oldest.cond));
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(waiter), 0);
    }
    OK(BOUND(old_pthread_cond_destroy)(&oldest.cond));
    for (size_t i = 1; i < COUNT_OF(oldest.words); i++)
        EXPECT(oldest.words[i] == UINT64_C(0xa5a5a5a5a5a5a5a5));
}
#endif

/* Interpreters and other interposers find the calls by name alone. */
static void dlsym_finds_the_current_calls(void)
{
    EXPECT(dlsym(RTLD_DEFAULT, "pthread_mutex_lock") == (void *)pthread_mutex_lock);
    EXPECT(dlsym(RTLD_DEFAULT, "pthread_rwlock_rdlock") == (void *)pthread_rwlock_rdlock);
    EXPECT(dlsym(RTLD_DEFAULT, "pthread_cond_init") == (void *)pthread_cond_init);
    EXPECT(dlsym(RTLD_DEFAULT, "pthread_cond_wait") == (void *)pthread_cond_wait);
}

/* Finding glibc's functions must not disturb a message that the program has yet to read. */
static void forwarding_leaves_dlerror_alone(void)
{
    pthread_mutex_t mutex;

    EXPECT(dlsym(RTLD_DEFAULT, "no_such_function") == NULL);
    make_mutex(&mutex, ROBUST);
    EQUAL(mutex_lock(&mutex), 0);
    EXPECT(dlerror() != NULL);
}

const struct scenario version_scenarios[] = {
#ifdef KNOWN_VERSIONS
    SCENARIO(aliases_are_the_same_calls),
    SCENARIO(old_versions_are_the_same_calls),
    SCENARIO(old_c11_versions_are_the_same_calls),
    SCENARIO(oldest_cond_is_one_pointer),
#endif
    SCENARIO(dlsym_finds_the_current_calls),
    SCENARIO(forwarding_leaves_dlerror_alone),
    {NULL, NULL},
};
