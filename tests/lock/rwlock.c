/* The rwlock's readers. Its write side is in the suite for all locks. */
#include "support/caller.h"
#include "support/suite.h"

#include "lock/rwlock.h"

#include <conclock.h>

static conclock_rwlock_t lock;
static struct rwlock *const inner = (struct rwlock *)&lock;

static int rdlock(void)
{
    return conclock_rwlock_rdlock(&lock);
}

static int tryrdlock(void)
{
    return conclock_rwlock_tryrdlock(&lock);
}

static int wrlock(void)
{
    return conclock_rwlock_wrlock(&lock);
}

static int trywrlock(void)
{
    return conclock_rwlock_trywrlock(&lock);
}

static int unlock(void)
{
    return conclock_rwlock_unlock(&lock);
}

static int wrlock_briefly(void)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, 100000);

    return conclock_rwlock_clockwrlock(&lock, CLOCK_MONOTONIC, &deadline);
}

static void start_waiter(struct caller *caller, int (*call)(void))
{
    const struct waiter *newest = atom_load(&inner->queue.newest, SEQ_CST);

    start_call(caller, call);
    WAIT_UNTIL(caller->returned ||
               (atom_load(&inner->queue.newest, SEQ_CST) != newest && thread_sleeps(caller->tid)));
}

/* Reads until a read lock leaves the lock's own bytes alone, and keeps that one. */
static int rdlock_by_slot(void)
{
    for (int reads = 0; reads < 100000; reads++) {
        const conclock_rwlock_t before = lock;

        rdlock();
        if (memcmp(&before, &lock, sizeof lock) == 0)
            return 0;
        unlock();
    }
    return -1;
}

START_TEST(a_reader_in_a_slot_excludes_writers)
{
    struct caller writer;

    ck_assert_int_eq(rdlock_by_slot(), 0);
    if (_i == 1)
        ck_assert_int_eq(trywrlock(), EBUSY);
    start_waiter(&writer, wrlock);
    ck_assert(!writer.returned);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(finish_call(&writer), 0);
    ck_assert_int_eq(tryrdlock(), EBUSY);
}
END_TEST

START_TEST(another_thread_may_release_a_read_lock)
{
    ck_assert_int_eq(call_elsewhere(_i == 0 ? rdlock : rdlock_by_slot), 0);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(unlock(), EPERM);
    ck_assert_int_eq(trywrlock(), 0);
}
END_TEST

START_TEST(a_new_lock_ignores_the_slots_of_an_old_one)
{
    ck_assert_int_eq(call_elsewhere(rdlock_by_slot), 0);
    ck_assert_int_eq(conclock_rwlock_init(&lock, NULL), 0);
    ck_assert_int_eq(rdlock_by_slot(), 0);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(trywrlock(), 0);
}
END_TEST

START_TEST(readers_pass_a_waiting_writer_by_default)
{
    struct caller writer;

    ck_assert_int_eq(rdlock(), 0);
    start_waiter(&writer, wrlock);
    ck_assert_int_eq(rdlock(), 0);
    ck_assert_int_eq(unlock(), 0);
    ck_assert(!writer.returned);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(finish_call(&writer), 0);
}
END_TEST

START_TEST(the_preference_decides_who_follows_a_writer)
{
    struct caller callers[2];

    if (_i == 1)
        lock = (conclock_rwlock_t)CONCLOCK_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER;
    ck_assert_int_eq(wrlock(), 0);
    start_waiter(&callers[1 - _i], _i == 0 ? wrlock : rdlock);
    start_waiter(&callers[_i], _i == 0 ? rdlock : wrlock);
    usleep(PATIENCE / MICROSECOND);
    ck_assert_int_eq(unlock(), 0);
    /* An overdue waiter is handed the lock. */
    ck_assert_int_eq(trywrlock(), EBUSY);
    ck_assert_int_eq(finish_call(&callers[_i]), 0);
    ck_assert(!callers[1 - _i].returned);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(finish_call(&callers[1 - _i]), 0);
}
END_TEST

START_TEST(readers_are_not_left_behind_a_writer_that_may_lose)
{
    struct caller reader;
    struct caller writer;

    inner->preference = RWLOCK_PREFER_WRITERS;
    ck_assert_int_eq(wrlock(), 0);
    start_waiter(&reader, rdlock);
    start_waiter(&writer, wrlock);
    ((struct rwlock_waiter *)atom_load(&inner->queue.newest, SEQ_CST))->due = UINT64_MAX;
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(tryrdlock(), EBUSY);
    ck_assert_int_eq(finish_call(&writer), 0);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(finish_call(&reader), 0);
}
END_TEST

START_TEST(a_preferred_writer_keeps_readers_out_until_it_gives_up)
{
    struct caller writer;
    struct caller reader;

    lock = (conclock_rwlock_t)CONCLOCK_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER;
    ck_assert_int_eq(rdlock(), 0);
    start_waiter(&writer, wrlock_briefly);
    start_waiter(&reader, rdlock);
    ck_assert_int_eq(finish_call(&reader), 0);
    ck_assert_uint_eq(atom_load(&inner->queue.flags, SEQ_CST), 0);
    ck_assert_int_eq(finish_call(&writer), ETIMEDOUT);
    start_waiter(&writer, wrlock);
    ck_assert_int_eq(tryrdlock(), EBUSY);
    ck_assert_int_eq(unlock() + unlock(), 0);
    ck_assert_int_eq(finish_call(&writer), 0);
}
END_TEST

START_TEST(misuse_gets_the_error_that_posix_names)
{
    pthread_rwlockattr_t attributes;

    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    ck_assert_int_eq(conclock_rwlock_init(&lock, &attributes), ENOTSUP);
    ck_assert_int_eq(conclock_rwlock_timedrdlock(&lock, &(struct timespec){0, -1}), EINVAL);
    ck_assert_int_eq(conclock_rwlock_timedwrlock(&lock, NULL), EINVAL);
    ck_assert_int_eq(wrlock(), 0);
    ck_assert_int_eq(wrlock(), EDEADLK);
    ck_assert_int_eq(rdlock(), EDEADLK);
    ck_assert_int_eq(unlock(), 0);
    ck_assert_int_eq(conclock_rwlock_destroy(&lock), 0);
    atom_store(&inner->state, 1U << 31, RELAXED);
    ck_assert_int_eq(rdlock(), EAGAIN);
}
END_TEST

static long halves[2];
static atomic_int torn_reads;

static void *read_and_write(void *period)
{
    const time_t end = deadline_in(CLOCK_MONOTONIC, 1000000).tv_sec;

    for (intptr_t turn = 1;
         turn <= 50000 && (turn % 64 != 0 || deadline_in(CLOCK_MONOTONIC, 0).tv_sec < end);
         turn++) {
        if (turn % (intptr_t)period == 0) {
            wrlock();
            halves[0]++;
            sched_yield();
            halves[1]++;
        } else {
            rdlock();
            torn_reads += halves[0] != halves[1];
        }
        unlock();
    }
    return NULL;
}

START_TEST(readers_never_see_half_a_write)
{
    pthread_t threads[6];

    inner->preference = (uint32_t)_i % 3;
    for (int index = 0; index < 6; index++)
        threads[index] = start_thread(read_and_write, _i < 3 ? (void *)7 : (void *)2003);
    for (int index = 0; index < 6; index++)
        join_thread(threads[index]);
    ck_assert_int_eq(torn_reads, 0);
    ck_assert_int_eq(trywrlock(), 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("rwlock");
    TCase *tcase = add_case(suite, "rwlock");

    tcase_add_loop_test(tcase, a_reader_in_a_slot_excludes_writers, 0, 2);
    tcase_add_loop_test(tcase, another_thread_may_release_a_read_lock, 0, 2);
    tcase_add_test(tcase, a_new_lock_ignores_the_slots_of_an_old_one);
    tcase_add_test(tcase, readers_pass_a_waiting_writer_by_default);
    tcase_add_loop_test(tcase, the_preference_decides_who_follows_a_writer, 0, 2);
    tcase_add_test(tcase, readers_are_not_left_behind_a_writer_that_may_lose);
    tcase_add_test(tcase, a_preferred_writer_keeps_readers_out_until_it_gives_up);
    tcase_add_test(tcase, misuse_gets_the_error_that_posix_names);
    tcase_add_loop_test(tcase, readers_never_see_half_a_write, 0, 6);
    return suite;
}
