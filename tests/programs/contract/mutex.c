/* The kinds of mutex, their results, and the fields that debuggers and programs read. */
#include "programs/harness/objects.h"

#include <limits.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void expect_recursive(pthread_mutex_t *recursive)
{
    const struct timespec past = {0, 0};

    RETURNS(pthread_mutex_unlock(recursive), EPERM);
    OK(pthread_mutex_lock(recursive));
    OK(pthread_mutex_lock(recursive));
    OK(pthread_mutex_trylock(recursive));
    OK(pthread_mutex_timedlock(recursive, &past));
    OK(pthread_mutex_clocklock(recursive, CLOCK_MONOTONIC, &past));
    for (int depth = 5; depth > 0; depth--) {
        EQUAL(elsewhere(mutex_try, recursive), EBUSY);
        EQUAL(elsewhere(mutex_unlock, recursive), EPERM);
        OK(pthread_mutex_unlock(recursive));
    }
    RETURNS(pthread_mutex_unlock(recursive), EPERM);
    EQUAL(elsewhere(mutex_try, recursive), 0);
}

static void expect_error_checking(pthread_mutex_t *checking)
{
    RETURNS(pthread_mutex_unlock(checking), EPERM);
    OK(pthread_mutex_lock(checking));
    EQUAL(mutex_lock(checking), EDEADLK);
    EQUAL(mutex_lock_timed(checking), EDEADLK);
    EQUAL(mutex_try(checking), EBUSY);
    EQUAL(elsewhere(mutex_unlock, checking), EPERM);
    OK(pthread_mutex_unlock(checking));
    RETURNS(pthread_mutex_unlock(checking), EPERM);
}

static void expect_plain(pthread_mutex_t *plain)
{
    OK(pthread_mutex_lock(plain));
    EQUAL(mutex_try(plain), EBUSY);
    EQUAL(mutex_lock_soon(plain), ETIMEDOUT);
    EQUAL(elsewhere(mutex_unlock, plain), 0);
    EQUAL(mutex_try(plain), 0);
}

static void kinds_from_attributes(void)
{
    make_mutex(&mutex, PTHREAD_MUTEX_NORMAL);
    expect_plain(&mutex);
    make_mutex(&mutex, PTHREAD_MUTEX_ADAPTIVE_NP);
    expect_plain(&mutex);
    make_mutex(&mutex, PTHREAD_MUTEX_RECURSIVE);
    expect_recursive(&mutex);
    make_mutex(&mutex, PTHREAD_MUTEX_ERRORCHECK);
    expect_error_checking(&mutex);
    OK(pthread_mutex_init(&mutex, NULL));
    expect_plain(&mutex);
}

static void kinds_from_static_initialisers(void)
{
    /* The flags of lock elision say nothing about the kind. */
    for (int flag = 0; flag <= 512; flag += 512) {
        pthread_mutex_t adaptive = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
        pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
        pthread_mutex_t checking = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;

        mutex.__data.__kind |= flag;
        recursive.__data.__kind |= flag;
        expect_recursive(&recursive);
        expect_error_checking(&checking);
        expect_plain(&adaptive);
        expect_plain(&mutex);
    }
}

static void every_kind_wakes_its_waiters(void)
{
    for (size_t i = 0; i < COUNT_OF(mutex_types); i++) {
        make_mutex(&mutex, mutex_types[i]);
        exercise_mutex(&mutex);
        OK(pthread_mutex_destroy(&mutex));
    }
}

static int count_under_lock(void *total)
{
    static volatile int64_t guarded;

    for (int round = 0; round < 100000000 && time_remains(); round++) {
        const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, round % 50);
        const int result = round % 3 == 0 ? CALL(pthread_mutex_lock(&mutex))
                           : round % 3 == 1
                               ? CALL(pthread_mutex_trylock(&mutex))
                               : CALL(pthread_mutex_clocklock(&mutex, CLOCK_MONOTONIC, &deadline));

        if (result != 0) {
            EQUAL(result, round % 3 == 1 ? EBUSY : ETIMEDOUT);
            continue;
        }
        EQUAL(guarded++, (*(_Atomic int64_t *)total)++);
        if (round % 256 == 0)
            sched_yield();
        OK(pthread_mutex_unlock(&mutex));
    }
    return 0;
}

static void excludes_by_every_call(void)
{
    _Atomic int64_t total = 0;

    together(6, count_under_lock, &total);
    OK(pthread_mutex_destroy(&mutex));
}

static void recursion_overflows(void)
{
    make_mutex(&mutex, PTHREAD_MUTEX_RECURSIVE);
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_mutex_lock(&mutex));
    mutex.__data.__count += UINT_MAX - 3;
    OK(pthread_mutex_lock(&mutex));
    EQUAL(mutex_lock(&mutex), EAGAIN);
    EQUAL(mutex_try(&mutex), EAGAIN);
    EQUAL(mutex_lock_timed(&mutex), EAGAIN);
    OK(pthread_mutex_unlock(&mutex));
    EQUAL(mutex_lock(&mutex), 0);
}

static void count_is_the_depth(void)
{
    make_mutex(&mutex, PTHREAD_MUTEX_RECURSIVE);
    for (int depth = 1; depth <= 3; depth++) {
        OK(pthread_mutex_lock(&mutex));
        EQUAL(mutex.__data.__count, depth);
    }
    for (int depth = 2; depth >= 0; depth--) {
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(mutex.__data.__count, depth);
    }
}

static int lock_and_read_owner(void *unused)
{
    (void)unused;
    OK(pthread_mutex_lock(&mutex));
    EQUAL(mutex.__data.__owner, current_tid());
    return mutex_unlock(&mutex);
}

static void owner_is_the_holder(void)
{
    pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
    const struct timespec past = {0, 0};

    for (size_t i = 0; i < COUNT_OF(mutex_types); i++) {
        make_mutex(&mutex, mutex_types[i]);
        EQUAL(mutex.__data.__kind & 3, mutex_types[i]);
        EQUAL(lock_and_read_owner(NULL), 0);
        EQUAL(mutex.__data.__owner, 0);
        OK(pthread_mutex_trylock(&mutex));
        EQUAL(mutex.__data.__owner, current_tid());
        OK(pthread_mutex_unlock(&mutex));
        OK(pthread_mutex_timedlock(&mutex, &past));
        EQUAL(mutex.__data.__owner, current_tid());
        RETURNS(pthread_cond_timedwait(&cond, &mutex, &past), ETIMEDOUT);

        struct actor *waiter = start_blocked(lock_and_read_owner, NULL);

        EQUAL(mutex.__data.__owner, current_tid());
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(finish(waiter), 0);
        EQUAL(mutex.__data.__owner, 0);
    }
}

/* Programs assert that a mutex is held, or free, by looking at this word. */
static void lock_word_is_zero_when_free(void)
{
    for (int round = 0; round < 2; round++) {
        OK(pthread_mutex_lock(&mutex));
        EXPECT(mutex.__data.__lock != 0);
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(mutex.__data.__lock, 0);
        exercise_mutex(&mutex);
    }
}

static void locked_before_the_first_thread(void)
{
    OK(pthread_mutex_lock(&mutex));

    struct actor *waiter = start_blocked(mutex_lock, &mutex);

    OK(pthread_mutex_unlock(&mutex));
    EQUAL(finish(waiter), 0);
}

static int lock_and_keep(void *unused)
{
    (void)unused;
    return CALL(pthread_mutex_lock(&mutex));
}

static void serves_as_a_semaphore(void)
{
    EQUAL(elsewhere(lock_and_keep, NULL), 0);

    struct actor *waiter = start_blocked(lock_and_keep, NULL);

    OK(pthread_mutex_unlock(&mutex));
    EQUAL(finish(waiter), 0);
    EQUAL(mutex_try(&mutex), EBUSY);
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_mutex_destroy(&mutex));
}

static void survives_a_spare_unlock(void)
{
    for (int round = 0; round < 2; round++) {
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(mutex_try(&mutex), 0);
        exercise_mutex(&mutex);
    }
}

static void destroy_refuses_while_in_use(void)
{
    static struct monitor monitor;

    for (size_t i = 0; i < COUNT_OF(mutex_types); i++) {
        make_mutex(&monitor.mutex, mutex_types[i]);
        OK(pthread_mutex_lock(&monitor.mutex));
        RETURNS(pthread_mutex_destroy(&monitor.mutex), EBUSY);
        OK(pthread_mutex_unlock(&monitor.mutex));

        struct actor *waiter = start_waiter(take_token, &monitor);

        RETURNS(pthread_mutex_destroy(&monitor.mutex), EBUSY);
        EQUAL(give_token(&monitor), 0);
        EQUAL(finish(waiter), 0);
        OK(pthread_mutex_destroy(&monitor.mutex));
    }
}

static void destroyed_is_invalid(void)
{
    OK(pthread_mutex_destroy(&mutex));
    EQUAL(mutex_lock(&mutex), EINVAL);
    EQUAL(mutex_try(&mutex), EINVAL);
    EQUAL(mutex_lock_timed(&mutex), EINVAL);
    EQUAL(mutex_unlock(&mutex), EINVAL);
    OK(pthread_mutex_destroy(&mutex));
    OK(pthread_mutex_init(&mutex, NULL));
    EQUAL(mutex_lock(&mutex), 0);
}

static void has_no_ceiling_and_is_not_robust(void)
{
    int ceiling = 0;

    RETURNS(pthread_mutex_getprioceiling(&mutex, &ceiling), EINVAL);
    RETURNS(pthread_mutex_setprioceiling(&mutex, 1, &ceiling), EINVAL);
    OK(pthread_mutex_lock(&mutex));
    RETURNS(pthread_mutex_consistent(&mutex), EINVAL);
    OK(pthread_mutex_unlock(&mutex));
}

const struct scenario mutex_scenarios[] = {
    SCENARIO(kinds_from_attributes),
    SCENARIO(kinds_from_static_initialisers),
    SCENARIO(every_kind_wakes_its_waiters),
    SCENARIO(excludes_by_every_call),
    SCENARIO(recursion_overflows),
    SCENARIO(count_is_the_depth),
    SCENARIO(owner_is_the_holder),
    SCENARIO(lock_word_is_zero_when_free),
    SCENARIO(locked_before_the_first_thread),
    SCENARIO(serves_as_a_semaphore),
    SCENARIO(survives_a_spare_unlock),
    SCENARIO(destroy_refuses_while_in_use),
    SCENARIO(destroyed_is_invalid),
    SCENARIO(has_no_ceiling_and_is_not_robust),
    {NULL, NULL},
};
