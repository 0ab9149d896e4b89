/* The mutex, condition variable and rwlock: the library's, or pthread's for a run under a shim. */
#include "soak/soak.h"

#ifdef SOAK_PTHREAD
#define POSIX(name) pthread_##name
#else
#include <conclock.h>
#define POSIX(name) conclock_##name
#endif

static const int normal = PTHREAD_MUTEX_NORMAL;
static const int recursive = PTHREAD_MUTEX_RECURSIVE;
static const int error_checking = PTHREAD_MUTEX_ERRORCHECK;

static POSIX(mutex_t) mutex;
static POSIX(mutex_t) handler_mutex;
static POSIX(cond_t) returned;
static POSIX(rwlock_t) rwlock;

static int kind;
static unsigned tokens;
static unsigned tokens_at_start;
static unsigned reads_per_write;

void lock_in_handler(void)
{
    EXPECT(POSIX(mutex_lock)(&handler_mutex) == 0);
    EXPECT(POSIX(mutex_unlock)(&handler_mutex) == 0);
}

static void begin_mutex(const void *variant, unsigned workers)
{
    pthread_mutexattr_t attributes;

    (void)workers;
    kind = *(const int *)variant;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, kind);
    SUCCEED(POSIX(mutex_init)(&mutex, &attributes));
}

static void hold_mutex(void)
{
    SUCCEED(POSIX(mutex_lock)(&mutex));
}

static void release_mutex(void)
{
    SUCCEED(POSIX(mutex_unlock)(&mutex));
}

static bool attempt_mutex(void)
{
    const unsigned choice = choose(8);

    if (choice == 0)
        return took(WATCHED(POSIX(mutex_trylock)(&mutex)), EBUSY);
    if (choice == 1) {
        const clockid_t clock = choose_clock();
        const struct timespec deadline = choose_deadline(clock);

        return took(WATCHED(POSIX(mutex_clocklock)(&mutex, clock, &deadline)), ETIMEDOUT);
    }
    hold_mutex();
    return true;
}

static void step_mutex(unsigned worker)
{
    (void)worker;
    if (!attempt_mutex())
        return;
    if (kind == recursive) {
        hold_mutex();
        release_mutex();
    } else if (kind == error_checking) {
        EXPECT(WATCHED(POSIX(mutex_lock)(&mutex)) == EDEADLK);
    }
    section_write();
    release_mutex();
    if (kind != normal)
        EXPECT(POSIX(mutex_unlock)(&mutex) == EPERM);
}

static void end_mutex(void)
{
    SUCCEED(POSIX(mutex_trylock)(&mutex));
    release_mutex();
    SUCCEED(POSIX(mutex_destroy)(&mutex));
}

/* Takes a normal mutex twice, to show the watchdog at work. */
static void step_hang(unsigned worker)
{
    (void)worker;
    hold_mutex();
    hold_mutex();
}

/* A pool of tokens. If a signal is swallowed, a waiter is left asleep beside a free token. */
static void begin_cond(const void *variant, unsigned workers)
{
    begin_mutex(variant, workers);
    SUCCEED(POSIX(cond_init)(&returned, NULL));
    tokens = tokens_at_start = 1 + choose(2);
}

static void leave_wait(void *unused)
{
    (void)unused;
    section_write();
    release_mutex();
}

static void wake_waiters(void)
{
    if (choose(8) == 0)
        SUCCEED(POSIX(cond_broadcast)(&returned));
    else
        SUCCEED(POSIX(cond_signal)(&returned));
}

/* Returns false for a timeout. */
static bool wait_once(void)
{
    if (choose(4) != 0)
        return took(WATCHED(POSIX(cond_wait)(&returned, &mutex)), 0);

    const clockid_t clock = choose_clock();
    const struct timespec deadline = choose_deadline(clock);

    return took(WATCHED(POSIX(cond_clockwait)(&returned, &mutex, clock, &deadline)), ETIMEDOUT);
}

/* After a timeout it leaves even a free token, whose signal must have gone to someone else. */
static bool take_token(void)
{
    volatile bool in_time = true;

    hold_mutex();
    pthread_cleanup_push(leave_wait, NULL);
    while (in_time && tokens == 0)
        in_time = wait_once();
    tokens -= in_time;
    pthread_cleanup_pop(1);
    return in_time;
}

static void step_cond(unsigned worker)
{
    const bool wake_inside = choose(2) == 0;

    (void)worker;
    if (!take_token())
        return;
    dawdle();
    hold_mutex();
    tokens++;
    if (wake_inside)
        wake_waiters();
    release_mutex();
    if (!wake_inside)
        wake_waiters();
}

static void wake_and_release(void)
{
    wake_waiters();
    release_mutex();
}

static void end_cond(void)
{
    EXPECT(tokens == tokens_at_start);
    SUCCEED(POSIX(cond_destroy)(&returned));
    end_mutex();
}

static void begin_rwlock(const void *variant, unsigned workers)
{
    pthread_rwlockattr_t attributes;

    (void)variant;
    (void)workers;
    pthread_rwlockattr_init(&attributes);
#ifdef __GLIBC__
    if (choose(2) == 0)
        pthread_rwlockattr_setkind_np(&attributes, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
#endif
    SUCCEED(POSIX(rwlock_init)(&rwlock, &attributes));
    reads_per_write = 1U << choose(11);
}

static void hold_for_reading(void)
{
    SUCCEED(POSIX(rwlock_rdlock)(&rwlock));
}

static void release_rwlock(void)
{
    SUCCEED(POSIX(rwlock_unlock)(&rwlock));
}

static bool attempt_rwlock(bool write)
{
    const unsigned choice = choose(8);

    if (choice == 0)
        return took(write ? WATCHED(POSIX(rwlock_trywrlock)(&rwlock))
                          : WATCHED(POSIX(rwlock_tryrdlock)(&rwlock)),
                    EBUSY);
    if (choice == 1) {
        const clockid_t clock = choose_clock();
        const struct timespec deadline = choose_deadline(clock);

        return took(write ? WATCHED(POSIX(rwlock_clockwrlock)(&rwlock, clock, &deadline))
                          : WATCHED(POSIX(rwlock_clockrdlock)(&rwlock, clock, &deadline)),
                    ETIMEDOUT);
    }
    if (write)
        SUCCEED(POSIX(rwlock_wrlock)(&rwlock));
    else
        hold_for_reading();
    return true;
}

static void step_rwlock(unsigned worker)
{
    const bool write = choose(1 + reads_per_write) == 0;

    (void)worker;
    if (!attempt_rwlock(write))
        return;
    if (write)
        section_write();
    else
        section_read();
    release_rwlock();
}

static void end_rwlock(void)
{
    SUCCEED(POSIX(rwlock_trywrlock)(&rwlock));
    release_rwlock();
    SUCCEED(POSIX(rwlock_destroy)(&rwlock));
}

const struct workload posix_workloads[] = {
    {"mutex", &normal, begin_mutex, step_mutex, end_mutex, hold_mutex, release_mutex},
    {"recursive", &recursive, begin_mutex, step_mutex, end_mutex},
    {"errorcheck", &error_checking, begin_mutex, step_mutex, end_mutex},
    {"cond", &normal, begin_cond, step_cond, end_cond, hold_mutex, wake_and_release},
    {"cond-errorcheck", &error_checking, begin_cond, step_cond, end_cond},
    {"rwlock", NULL, begin_rwlock, step_rwlock, end_rwlock, hold_for_reading, release_rwlock},
    {"hang", &normal, begin_mutex, step_hang, end_mutex},
    {NULL},
};
