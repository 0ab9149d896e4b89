/* SCHED_FIFO threads on one CPU, where one that spins or yields never lets a lesser one run. */
#include "programs/harness/objects.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>

static struct monitor monitor;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static int set_priority(int priority)
{
    const struct sched_param parameters = {.sched_priority = priority};

    return pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters);
}

static void become_realtime(int priority)
{
    /* A livelock must not take the machine with it: the kernel ends a second of it. */
    const struct rlimit most_microseconds = {1000000, 1000000};

    /* One such scenario at a time on the whole machine. Any file that all can see will do. */
    EQUAL(flock(open("/proc/sys/kernel/sched_rt_period_us", O_RDONLY), LOCK_EX), 0);
    EQUAL(setrlimit(RLIMIT_RTTIME, &most_microseconds), 0);
    confine_to_one_cpu();
    if (set_priority(priority) != 0)
        skip("real-time scheduling is not permitted");
}

static _Atomic bool over;

static int use_locks_without_pause(void *unused)
{
    (void)unused;
    EQUAL(set_priority(1), 0);
    for (int round = 0; time_remains(); round++) {
        const struct timespec past = {0, 0};

        OK(pthread_mutex_lock(&monitor.mutex));
        if (round % 4 == 0)
            (void)pthread_cond_timedwait(&monitor.cond, &monitor.mutex, &past);
        OK(pthread_mutex_unlock(&monitor.mutex));
        OK(pthread_cond_signal(&monitor.cond));
        EQUAL((round % 64 == 0 ? write_lock : read_lock)(&rwlock), 0);
        if (round % 1024 == 0)
            usleep(100);
    }
    return 0;
}

/* Wakes at moments of the timer's choosing, and so preempts the other at any instruction. */
static int preempt_and_use_locks(void *priority)
{
    EQUAL(set_priority(*(int *)priority), 0);
    for (int round = 0; !over; round++) {
        const struct timespec deadline = deadline_in(CLOCK_REALTIME, 30);

        usleep(20);
        OK(pthread_mutex_lock(&monitor.mutex));
        (void)pthread_cond_timedwait(&monitor.cond, &monitor.mutex, &deadline);
        OK(pthread_cond_broadcast(&monitor.cond));
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL((round % 2 == 0 ? write_lock : read_lock)(&rwlock), 0);
    }
    return 0;
}

static void urgent_waiter_lets_the_holder_run(void)
{
    int levels[] = {2, 3};

    become_realtime(4);

    struct actor *middle = start(preempt_and_use_locks, &levels[0]);
    struct actor *high = start(preempt_and_use_locks, &levels[1]);

    EQUAL(elsewhere(use_locks_without_pause, NULL), 0);
    over = true;
    EQUAL(finish(middle), 0);
    EQUAL(finish(high), 0);
}

/* Allocators spin on trylock. Here the woken waiter cannot run until they stop. */
static void trylock_takes_a_free_mutex(void)
{
    become_realtime(1);
    for (int round = 0; round < 3; round++) {
        OK(pthread_mutex_lock(&monitor.mutex));

        struct actor *waiter = start_blocked(mutex_lock, &monitor.mutex);

        EQUAL(set_priority(2), 0);
        for (int turns = 0; turns < 4; turns++) {
            usleep(1000);
            OK(pthread_mutex_unlock(&monitor.mutex));
            OK(pthread_mutex_trylock(&monitor.mutex));
        }
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(waiter), 0);
        EQUAL(set_priority(1), 0);
    }
}

static int priorities[] = {2, 5, 1, 4, 6, 3};
static _Atomic int next_expected;

static int lock_in_turn(void *priority)
{
    EQUAL(set_priority(*(int *)priority), 0);
    OK(pthread_mutex_lock(&monitor.mutex));
    EQUAL(*(int *)priority, next_expected--);
    return mutex_unlock(&monitor.mutex);
}

static int wake_in_turn(void *priority)
{
    EQUAL(set_priority(*(int *)priority), 0);
    EQUAL(take_token(&monitor), 0);
    EQUAL(*(int *)priority, next_expected--);
    return 0;
}

static int write_in_turn(void *priority)
{
    EQUAL(set_priority(*(int *)priority), 0);
    OK(pthread_rwlock_wrlock(&rwlock));
    EQUAL(*(int *)priority, next_expected--);
    return rwlock_unlock(&rwlock);
}

static void wake_by_priority(int (*wait)(void *), int (*release)(void *), void *object, int times)
{
    struct actor *waiters[COUNT_OF(priorities)];

    next_expected = COUNT_OF(priorities);
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        waiters[i] = start_blocked(wait, &priorities[i]);
    for (int i = 0; i < times; i++) {
        const int before = next_expected;

        EQUAL(release(object), 0);
        WAIT_UNTIL(next_expected < before);
    }
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        EQUAL(finish(waiters[i]), 0);
}

static void mutex_wakes_by_priority(void)
{
    become_realtime(7);
    OK(pthread_mutex_lock(&monitor.mutex));
    wake_by_priority(lock_in_turn, mutex_unlock, &monitor.mutex, 1);
}

static void cond_wakes_by_priority(void)
{
    become_realtime(7);
    wake_by_priority(wake_in_turn, give_token, &monitor, COUNT_OF(priorities));
}

static void rwlock_wakes_writers_by_priority(void)
{
    become_realtime(7);
    OK(pthread_rwlock_wrlock(&rwlock));
    wake_by_priority(write_in_turn, rwlock_unlock, &rwlock, 1);
}

static int current_priority(void)
{
    struct sched_param parameters;

    EQUAL(sched_getparam(0, &parameters), 0);
    return parameters.sched_priority;
}

static void protecting_mutex_raises_its_holder(void)
{
    int ceiling = 0;

    become_realtime(5);
    EQUAL(set_priority(1), 0);
    make_mutex(&monitor.mutex, PROTECT);
    OK(pthread_mutex_setprioceiling(&monitor.mutex, 5, &ceiling));
    OK(pthread_mutex_lock(&monitor.mutex));
    EQUAL(current_priority(), 5);
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(current_priority(), 1);

    struct actor *waiter = start_waiter(take_token, &monitor);

    EQUAL(give_token(&monitor), 0);
    EQUAL(finish(waiter), 0);
}

/* The shim watches these calls, and must pass them on. */
static void policy_is_set_by_attribute_and_by_id(void)
{
    pthread_attr_t attributes;
    int policy = 0;

    OK(pthread_attr_init(&attributes));
    OK(pthread_attr_setschedpolicy(&attributes, SCHED_RR));
    OK(pthread_attr_getschedpolicy(&attributes, &policy));
    EQUAL(policy, SCHED_RR);
    become_realtime(1);
    EQUAL(sched_setscheduler(0, SCHED_RR, &(struct sched_param){.sched_priority = 1}), 0);
    EQUAL(sched_getscheduler(0), SCHED_RR);
}

const struct scenario realtime_scenarios[] = {
    SCENARIO(urgent_waiter_lets_the_holder_run),
    SCENARIO(policy_is_set_by_attribute_and_by_id),
    SCENARIO(trylock_takes_a_free_mutex),
    SCENARIO(mutex_wakes_by_priority),
    SCENARIO(cond_wakes_by_priority),
    SCENARIO(rwlock_wakes_writers_by_priority),
    SCENARIO(protecting_mutex_raises_its_holder),
    {NULL, NULL},
};
