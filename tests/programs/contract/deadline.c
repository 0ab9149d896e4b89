/* Every call that takes a deadline, against every sort of deadline. */
#include "programs/harness/objects.h"

#include <limits.h>
#include <linux/futex.h>

enum call {
    MUTEX,
    READ,
    WRITE,
    COND,
    CALLS,
};

struct attempt {
    enum call call;
    /* The `timed` form, whose clock is implied, as opposed to the `clock` form. */
    bool timed;
    clockid_t clock;
    struct timespec deadline;
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static struct monitor monitor;

static int wait_on_cond(const struct attempt *attempt)
{
    const struct timespec *deadline = &attempt->deadline;
    pthread_cond_t *cond = &monitor.cond;
    int result = 0;

    OK(pthread_mutex_lock(&monitor.mutex));
    while (monitor.tokens == 0 && result == 0)
        result = CALL(attempt->timed
                          ? pthread_cond_timedwait(cond, &monitor.mutex, deadline)
                          : pthread_cond_clockwait(cond, &monitor.mutex, attempt->clock, deadline));
    EQUAL(mutex_unlock(&monitor.mutex), 0);
    return result;
}

static int make_attempt(void *argument)
{
    const struct attempt *attempt = argument;
    const struct timespec *deadline = &attempt->deadline;
    int result = 0;

    if (attempt->call == COND)
        return wait_on_cond(attempt);
    if (attempt->call == MUTEX)
        result = CALL(attempt->timed ? pthread_mutex_timedlock(&mutex, deadline)
                                     : pthread_mutex_clocklock(&mutex, attempt->clock, deadline));
    else if (attempt->call == READ)
        result =
            CALL(attempt->timed ? pthread_rwlock_timedrdlock(&rwlock, deadline)
                                : pthread_rwlock_clockrdlock(&rwlock, attempt->clock, deadline));
    else
        result =
            CALL(attempt->timed ? pthread_rwlock_timedwrlock(&rwlock, deadline)
                                : pthread_rwlock_clockwrlock(&rwlock, attempt->clock, deadline));
    if (result == 0)
        EQUAL(attempt->call == MUTEX ? mutex_unlock(&mutex) : rwlock_unlock(&rwlock), 0);
    return result;
}

/* Makes every call block. */
static void close_all(void)
{
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));
    monitor.tokens = 0;
}

static void open_all(void)
{
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(give_token(&monitor), 0);
}

static void for_every_call(void (*check)(struct attempt *))
{
    for (int form = 0; form < 4 * CALLS; form++) {
        struct attempt attempt = {
            .call = form / 4,
            .timed = (form & 1) != 0,
            .clock = (form & 2) != 0 ? CLOCK_MONOTONIC : CLOCK_REALTIME,
        };
        const bool monotonic = attempt.clock == CLOCK_MONOTONIC;

        if (attempt.timed && monotonic && attempt.call != COND)
            continue;
        /* The `clock` form is given a condition variable of the other clock, and must not care. */
        make_cond(&monitor.cond, monotonic == attempt.timed ? MONOTONIC : 0);
        make_mutex(&monitor.mutex, PTHREAD_MUTEX_ERRORCHECK);
        (void)fprintf(stderr, "call %d, timed %d, clock %d\n", attempt.call, attempt.timed,
                      attempt.clock);
        check(&attempt);
    }
}

static int result_when_blocked(struct attempt *attempt, time_t seconds, long nanoseconds)
{
    attempt->deadline = (struct timespec){seconds, nanoseconds};
    close_all();

    const int result = elsewhere(make_attempt, attempt);

    open_all();
    return result;
}

static void check_not_early(struct attempt *attempt)
{
    const struct timespec end = deadline_in(attempt->clock, 2000);

    EQUAL(result_when_blocked(attempt, end.tv_sec, end.tv_nsec), ETIMEDOUT);

    const struct timespec now = deadline_in(attempt->clock, 0);

    EXPECT(now.tv_sec > end.tv_sec || (now.tv_sec == end.tv_sec && now.tv_nsec >= end.tv_nsec));
}

static void never_ends_early(void)
{
    for_every_call(check_not_early);
}

static void check_past(struct attempt *attempt)
{
    EQUAL(result_when_blocked(attempt, 0, 0), ETIMEDOUT);
    EQUAL(result_when_blocked(attempt, -1, 0), ETIMEDOUT);
    EQUAL(result_when_blocked(attempt, LONG_MIN, 999999999), ETIMEDOUT);
    EQUAL(make_attempt(attempt), 0);
}

static void past_times_out_only_if_it_would_block(void)
{
    for_every_call(check_past);
}

static void check_bad_nanoseconds(struct attempt *attempt)
{
    EQUAL(result_when_blocked(attempt, 1, -1), EINVAL);
    EQUAL(result_when_blocked(attempt, INT_MAX, 1000000000), EINVAL);
    if (attempt->call != COND)
        EQUAL(make_attempt(attempt), attempt->call == MUTEX ? 0 : EINVAL);
    /* A mutex looks at the seconds first. */
    EQUAL(result_when_blocked(attempt, -1, -1), attempt->call == MUTEX ? ETIMEDOUT : EINVAL);
}

static void bad_nanoseconds_are_invalid(void)
{
    for_every_call(check_bad_nanoseconds);
}

static void check_bad_clock(struct attempt *attempt)
{
    static const clockid_t clocks[] = {CLOCK_PROCESS_CPUTIME_ID, CLOCK_BOOTTIME, -1};

    for (size_t i = 0; i < COUNT_OF(clocks) && !attempt->timed; i++) {
        attempt->clock = clocks[i];
        EQUAL(result_when_blocked(attempt, 1, 0), EINVAL);
        if (attempt->call != COND)
            EQUAL(make_attempt(attempt), EINVAL);
    }
}

static void other_clocks_are_invalid(void)
{
    for_every_call(check_bad_clock);
}

static void check_largest(struct attempt *attempt)
{
    /* The first overflows 64 bits of nanoseconds to a time that has passed. */
    const time_t ends[] = {sizeof(time_t) > 4 ? (time_t)INT64_C(18446744074) : INT_MAX, LONG_MAX};

    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        attempt->deadline = (struct timespec){ends[i], 999999999};
        close_all();

        struct actor *waiter = start_blocked(make_attempt, attempt);

        open_all();
        EQUAL(finish(waiter), 0);
    }
}

static void largest_does_not_overflow(void)
{
    for_every_call(check_largest);
}

/* The operation of the futex call that a thread is blocked in, or -1. */
static long futex_operation(pid_t tid)
{
    char path[64];
    char line[256] = "";
    char *rest = line;

    (void)snprintf(path, sizeof path, "/proc/self/task/%d/syscall", (int)tid);
    FILE *file = fopen(path, "r");
    if (file == NULL || fgets(line, sizeof line, file) == NULL)
        skip("the kernel does not show which call a thread is in");
    (void)fclose(file);
    if (strtol(line, &rest, 10) != SYS_futex)
        return -1;
    (void)strtoull(rest, &rest, 16);
    return strtol(rest, NULL, 16);
}

static void check_kernel_clock(struct attempt *attempt)
{
    long operation = -1;

    attempt->deadline = deadline_in(attempt->clock, NEVER);
    close_all();

    struct actor *waiter = start_blocked(make_attempt, attempt);

    WAIT_UNTIL((operation = futex_operation(waiter->tid)) >= 0);
    EQUAL(operation & FUTEX_CMD_MASK, FUTEX_WAIT_BITSET);
    EQUAL((operation & FUTEX_CLOCK_REALTIME) != 0, attempt->clock == CLOCK_REALTIME);
    open_all();
    EQUAL(finish(waiter), 0);
}

/* The kernel follows changes of the clock for an absolute wait on that clock, and for no other. */
static void sleeps_on_the_callers_clock(void)
{
    for_every_call(check_kernel_clock);
}

static int lock_without_deadline(void *none)
{
    OK(pthread_mutex_timedlock(&mutex, none));
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_rwlock_timedrdlock(&rwlock, none));
    OK(pthread_rwlock_unlock(&rwlock));
    OK(pthread_rwlock_timedwrlock(&rwlock, none));
    return rwlock_unlock(&rwlock);
}

static void null_means_none_for_locks(void)
{
    close_all();

    struct actor *waiter = start_blocked(lock_without_deadline, NULL);

    open_all();
    EQUAL(finish(waiter), 0);
}

const struct scenario deadline_scenarios[] = {
    SCENARIO(never_ends_early),
    SCENARIO(past_times_out_only_if_it_would_block),
    SCENARIO(bad_nanoseconds_are_invalid),
    SCENARIO(other_clocks_are_invalid),
    SCENARIO(largest_does_not_overflow),
    SCENARIO(sleeps_on_the_callers_clock),
    SCENARIO(null_means_none_for_locks),
    {NULL, NULL},
};
