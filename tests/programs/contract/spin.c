/* Spin locks, whose word must mean what it means to glibc: nothing marks one as process-shared. */
#include "programs/harness/objects.h"

#if defined(__x86_64__) || defined(__i386__)
#define FREE 1
#else
#define FREE 0
#endif

static pthread_spinlock_t lock;

static void free_value_is_glibcs(void)
{
    OK(pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE));
    EQUAL(lock, FREE);
    OK(pthread_spin_lock(&lock));
    EXPECT(lock != FREE);
    RETURNS(pthread_spin_trylock(&lock), EBUSY);
    OK(pthread_spin_unlock(&lock));
    EQUAL(lock, FREE);
    OK(pthread_spin_trylock(&lock));
    OK(pthread_spin_unlock(&lock));
    OK(pthread_spin_destroy(&lock));
}

static int count_under_lock(void *total)
{
    static volatile int64_t guarded;

    for (int round = 0; time_remains(); round++) {
        if (round % 2 == 0)
            OK(pthread_spin_lock(&lock));
        else if (CALL(pthread_spin_trylock(&lock)) != 0)
            continue;
        EQUAL(guarded++, (*(_Atomic int64_t *)total)++);
        OK(pthread_spin_unlock(&lock));
    }
    return 0;
}

static void excludes(void)
{
    _Atomic int64_t total = 0;

    OK(pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE));
    together(3, count_under_lock, &total);
    EQUAL(lock, FREE);
}

const struct scenario spin_scenarios[] = {
    SCENARIO(free_value_is_glibcs),
    SCENARIO(excludes),
    {NULL, NULL},
};
