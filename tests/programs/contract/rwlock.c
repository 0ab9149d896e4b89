/* Read-write locks: sharing, the preferences, and who may unlock. */
#include "programs/harness/objects.h"

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

/* Each check runs on a new lock, and on one that has only been read for a while. */
static void for_kind(int kind, void (*check)(void))
{
    for (int reads = 0; reads <= 2000; reads += 2000) {
        (void)fprintf(stderr, "kind %d, after %d reads\n", kind, reads);
        make_rwlock(&rwlock, kind);
        for (int i = 0; i < reads; i++)
            EQUAL(read_lock(&rwlock), 0);
        check();
        EQUAL(write_try(&rwlock), 0);
        OK(pthread_rwlock_destroy(&rwlock));
    }
}

static void for_every_kind(void (*check)(void))
{
    for (size_t i = 0; i < COUNT_OF(rwlock_kinds); i++)
        for_kind(rwlock_kinds[i], check);
}

static void check_sharing(void)
{
    OK(pthread_rwlock_rdlock(&rwlock));
    EQUAL(elsewhere(read_lock, &rwlock), 0);
    EQUAL(elsewhere(read_try, &rwlock), 0);
    EQUAL(elsewhere(write_try, &rwlock), EBUSY);
    EQUAL(write_try(&rwlock), EBUSY);
    EQUAL(write_lock_soon(&rwlock), ETIMEDOUT);
    EQUAL(elsewhere(read_try, &rwlock), 0);
    OK(pthread_rwlock_unlock(&rwlock));
    OK(pthread_rwlock_wrlock(&rwlock));
    EQUAL(elsewhere(read_try, &rwlock), EBUSY);
    EQUAL(elsewhere(write_try, &rwlock), EBUSY);
    EQUAL(elsewhere(read_lock_soon, &rwlock), ETIMEDOUT);
    OK(pthread_rwlock_unlock(&rwlock));
    exercise_rwlock(&rwlock);
}

static void readers_share_and_writers_do_not(void)
{
    for_every_kind(check_sharing);
}

static void check_write_owner(void)
{
    OK(pthread_rwlock_trywrlock(&rwlock));
    EQUAL(read_lock(&rwlock), EDEADLK);
    EQUAL(write_lock(&rwlock), EDEADLK);
    EQUAL(read_lock_soon(&rwlock), EDEADLK);
    EQUAL(write_lock_soon(&rwlock), EDEADLK);
    EQUAL(read_try(&rwlock), EBUSY);
    EQUAL(write_try(&rwlock), EBUSY);
    OK(pthread_rwlock_unlock(&rwlock));
}

static void write_owner_gets_edeadlk(void)
{
    for_every_kind(check_write_owner);
}

static void check_readers_pass(void)
{
    OK(pthread_rwlock_rdlock(&rwlock));

    struct actor *writer = start_blocked(write_lock, &rwlock);

    EQUAL(read_lock(&rwlock), 0);
    EQUAL(read_try(&rwlock), 0);
    EQUAL(elsewhere(read_lock, &rwlock), 0);
    EXPECT(!writer->done);
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(finish(writer), 0);
}

static void readers_pass_a_waiting_writer(void)
{
    check_readers_pass();
    for_kind(PTHREAD_RWLOCK_PREFER_READER_NP, check_readers_pass);
    for_kind(PTHREAD_RWLOCK_PREFER_WRITER_NP, check_readers_pass);
}

static _Atomic int arrivals;

static int place_of_reader(void *unused)
{
    (void)unused;
    OK(pthread_rwlock_rdlock(&rwlock));

    const int place = ++arrivals;

    OK(pthread_rwlock_unlock(&rwlock));
    return place;
}

static int place_of_writer(void *unused)
{
    (void)unused;
    OK(pthread_rwlock_wrlock(&rwlock));

    const int place = ++arrivals;

    OK(pthread_rwlock_unlock(&rwlock));
    return place;
}

static void check_writer_bars_readers(void)
{
    arrivals = 0;
    OK(pthread_rwlock_rdlock(&rwlock));

    struct actor *writer = start_blocked(place_of_writer, NULL);

    EQUAL(elsewhere(read_try, &rwlock), EBUSY);
    EQUAL(elsewhere(read_lock_soon, &rwlock), ETIMEDOUT);

    struct actor *reader = start_blocked(place_of_reader, NULL);

    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(finish(writer), 1);
    EQUAL(finish(reader), 2);
}

static void preferred_writer_bars_new_readers(void)
{
    rwlock = (pthread_rwlock_t)PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
    check_writer_bars_readers();
    for_kind(PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP, check_writer_bars_readers);
}

static void check_successor(void)
{
    const bool reader_first = rwlock.__data.__flags == PTHREAD_RWLOCK_PREFER_READER_NP;

    for (int writer_came_first = 0; writer_came_first < 2; writer_came_first++) {
        arrivals = 0;
        OK(pthread_rwlock_wrlock(&rwlock));

        struct actor *first =
            start_blocked(writer_came_first ? place_of_writer : place_of_reader, NULL);
        struct actor *second =
            start_blocked(writer_came_first ? place_of_reader : place_of_writer, NULL);

        OK(pthread_rwlock_unlock(&rwlock));
        EQUAL(finish(writer_came_first ? second : first), reader_first ? 1 : 2);
        EQUAL(finish(writer_came_first ? first : second), reader_first ? 2 : 1);
    }
}

static void preference_picks_who_follows_a_writer(void)
{
    for_every_kind(check_successor);
}

static int write_lock_for_a_while(void *unused)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, 5000);

    (void)unused;
    return CALL(pthread_rwlock_clockwrlock(&rwlock, CLOCK_MONOTONIC, &deadline));
}

static void check_writer_leaves(void)
{
    OK(pthread_rwlock_rdlock(&rwlock));

    struct actor *writer = start(write_lock_for_a_while, NULL);

    WAIT_UNTIL(writer->done || read_try(&rwlock) == EBUSY);
    together(2, read_lock, &rwlock);
    EQUAL(finish(writer), ETIMEDOUT);
    OK(pthread_rwlock_unlock(&rwlock));
}

static void writer_that_times_out_lets_readers_in(void)
{
    for_kind(PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP, check_writer_leaves);
}

static int read_and_meet(void *barrier)
{
    OK(pthread_rwlock_rdlock(&rwlock));
    pthread_barrier_wait(barrier);
    return rwlock_unlock(&rwlock);
}

static void check_readers_enter_together(void)
{
    struct actor *readers[4];
    pthread_barrier_t barrier;

    OK(pthread_barrier_init(&barrier, NULL, COUNT_OF(readers)));
    OK(pthread_rwlock_wrlock(&rwlock));
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        readers[i] = start_blocked(read_and_meet, &barrier);
    OK(pthread_rwlock_unlock(&rwlock));
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        EQUAL(finish(readers[i]), 0);
}

static void waiting_readers_enter_together(void)
{
    for_every_kind(check_readers_enter_together);
}

static int read_and_keep(void *unused)
{
    (void)unused;
    return CALL(pthread_rwlock_rdlock(&rwlock));
}

static void check_foreign_unlock(void)
{
    EQUAL(read_and_keep(NULL), 0);
    EQUAL(elsewhere(rwlock_unlock, &rwlock), 0);
    /* These two outlive their threads. */
    together(2, read_and_keep, NULL);
    EQUAL(read_and_keep(NULL), 0);
    EQUAL(elsewhere(rwlock_unlock, &rwlock), 0);

    struct actor *writer = start_blocked(write_lock, &rwlock);

    OK(pthread_rwlock_unlock(&rwlock));
    await_blocked(writer);
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(finish(writer), 0);
}

static void another_thread_may_release_a_read_lock(void)
{
    for_every_kind(check_foreign_unlock);
}

static void check_depth(void)
{
    for (int i = 0; i < 70000; i++)
        OK(pthread_rwlock_rdlock(&rwlock));
    for (int i = 1; i < 70000; i++)
        OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(write_try(&rwlock), EBUSY);
    OK(pthread_rwlock_unlock(&rwlock));
}

static void read_locks_nest_deeply(void)
{
    become_threaded();
    for_every_kind(check_depth);
}

static void one_thread_reads_many_locks(void)
{
    static pthread_rwlock_t locks[5000];

    become_threaded();
    for (size_t i = 0; i < COUNT_OF(locks); i++) {
        for (int reads = 0; reads < 40; reads++)
            EQUAL(read_lock(&locks[i]), 0);
        OK(pthread_rwlock_rdlock(&locks[i]));
    }
    for (size_t i = 0; i < COUNT_OF(locks); i++) {
        EQUAL(write_try(&locks[i]), EBUSY);
        OK(pthread_rwlock_unlock(&locks[i]));
        EQUAL(write_try(&locks[i]), 0);
    }
}

static int read_and_write(void *unused)
{
    static _Atomic int readers;
    static _Atomic int writers;

    (void)unused;
    for (int round = 0; round < 200 || time_remains(); round++) {
        const struct timespec deadline = deadline_in(CLOCK_REALTIME, round % 50);
        const bool write = round % 97 < 4;
        _Atomic int *mine = write ? &writers : &readers;

        if (CALL(round % 3 == 0 ? (write ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(&rwlock)
                 : round % 3 == 1
                     ? (write ? pthread_rwlock_trywrlock : pthread_rwlock_tryrdlock)(&rwlock)
                     : (write ? pthread_rwlock_timedwrlock
                              : pthread_rwlock_timedrdlock)(&rwlock, &deadline)) != 0)
            continue;
        ++*mine;
        if (round % 128 == 0)
            sched_yield();
        EQUAL(writers, write);
        EXPECT(!write || readers == 0);
        --*mine;
        OK(pthread_rwlock_unlock(&rwlock));
    }
    return 0;
}

static void excludes_preferring_readers(void)
{
    together(6, read_and_write, NULL);
    EQUAL(write_try(&rwlock), 0);
}

static void excludes_preferring_writers(void)
{
    make_rwlock(&rwlock, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    excludes_preferring_readers();
}

static void spare_unlock_reports_no_error(void)
{
    OK(pthread_rwlock_unlock(&rwlock));
}

static void destroy_never_refuses(void)
{
    OK(pthread_rwlock_rdlock(&rwlock));
    OK(pthread_rwlock_destroy(&rwlock));
    OK(pthread_rwlock_unlock(&rwlock));
    exercise_rwlock(&rwlock);
}

const struct scenario rwlock_scenarios[] = {
    SCENARIO(readers_share_and_writers_do_not),
    SCENARIO(write_owner_gets_edeadlk),
    SCENARIO(readers_pass_a_waiting_writer),
    SCENARIO(preferred_writer_bars_new_readers),
    SCENARIO(preference_picks_who_follows_a_writer),
    SCENARIO(writer_that_times_out_lets_readers_in),
    SCENARIO(waiting_readers_enter_together),
    SCENARIO(another_thread_may_release_a_read_lock),
    SCENARIO(read_locks_nest_deeply),
    SCENARIO(one_thread_reads_many_locks),
    SCENARIO(excludes_preferring_readers),
    SCENARIO(excludes_preferring_writers),
    SCENARIO(spare_unlock_reports_no_error),
    SCENARIO(destroy_never_refuses),
    {NULL, NULL},
};
