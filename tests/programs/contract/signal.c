/* Signal handlers that interrupt a wait, wait themselves, or never return to it. */
#include "programs/harness/objects.h"
#include "programs/harness/victim.h"

#include <signal.h>
#include <sys/mman.h>

static struct monitor monitor;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t inner = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static void waits_go_on_without_eintr(void)
{
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));

    struct actor *waiters[] = {
        start_blocked(mutex_lock, &mutex),  start_blocked(mutex_lock_timed, &mutex),
        start_blocked(read_lock, &rwlock),  start_blocked(write_lock, &rwlock),
        start_waiter(take_token, &monitor),
    };

    for (size_t i = 0; i < 3 * COUNT_OF(waiters); i++) {
        disturb(waiters[i % COUNT_OF(waiters)]);
        await_blocked(waiters[i % COUNT_OF(waiters)]);
    }
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(give_token(&monitor), 0);
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        EQUAL(finish(waiters[i]), 0);
}

static int time_out_everywhere(void *unused)
{
    struct timespec deadline = deadline_in(CLOCK_REALTIME, 3000);

    (void)unused;
    RETURNS(pthread_mutex_timedlock(&mutex, &deadline), ETIMEDOUT);
    deadline = deadline_in(CLOCK_REALTIME, 3000);
    RETURNS(pthread_rwlock_timedrdlock(&rwlock, &deadline), ETIMEDOUT);
    deadline = deadline_in(CLOCK_REALTIME, 3000);
    OK(pthread_mutex_lock(&monitor.mutex));
    RETURNS(pthread_cond_timedwait(&monitor.cond, &monitor.mutex, &deadline), ETIMEDOUT);
    return mutex_unlock(&monitor.mutex);
}

static void deadline_comes_through_a_stream_of_signals(void)
{
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));

    struct actor *waiter = start(time_out_everywhere, NULL);

    WAIT_UNTIL((disturb(waiter), waiter->done));
    EQUAL(finish(waiter), 0);
}

static int wait_and_compare_masks(void *unused)
{
    sigset_t mask;

    sigemptyset(&mask);
    sigaddset(&mask, SIGHUP);
    OK(pthread_sigmask(SIG_SETMASK, &mask, NULL));
    EQUAL(time_out_everywhere(unused), 0);
    OK(pthread_sigmask(SIG_SETMASK, NULL, &mask));
    for (int number = 1; number < SIGSYS; number++)
        EQUAL(sigismember(&mask, number), number == SIGHUP);
    return 0;
}

static void mask_is_left_as_it_was(void)
{
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));
    together(3, wait_and_compare_masks, NULL);
}

static _Atomic bool handler_done;

static void take_inner(void)
{
    EQUAL(mutex_lock(&inner), 0);
    handler_done = true;
}

/* The outer wait is ended while the handler waits, and before or after the handler's own. */
static void nest_waits(int (*outer)(void *), void *object, void (*bar)(void), void (*admit)(void))
{
    for (int round = 0; next_instruction(); round++) {
        handler_done = false;
        bar();
        OK(pthread_mutex_lock(&inner));

        struct actor *victim = start_victim(outer, object, take_inner);

        await_interruption();
        await_blocked(victim);
        if (round % 2 == 0)
            admit();
        EXPECT(!handler_done);
        OK(pthread_mutex_unlock(&inner));
        WAIT_UNTIL(handler_done);
        if (round % 2 != 0) {
            await_blocked(victim);
            admit();
        }
        EQUAL(finish_victim(), 0);
    }
}

static void close_mutex(void)
{
    OK(pthread_mutex_lock(&mutex));
}

static void open_mutex(void)
{
    OK(pthread_mutex_unlock(&mutex));
}

static void handler_waits_inside_a_mutex_wait(void)
{
    nest_waits(mutex_lock, &mutex, close_mutex, open_mutex);
}

static void close_rwlock(void)
{
    OK(pthread_rwlock_wrlock(&rwlock));
}

static void open_rwlock(void)
{
    OK(pthread_rwlock_unlock(&rwlock));
}

static void handler_waits_inside_a_read_wait(void)
{
    nest_waits(read_lock, &rwlock, close_rwlock, open_rwlock);
}

static void take_inner_on_signal(int signal_number)
{
    const int saved_errno = errno;

    (void)signal_number;
    monitor.waiters++;
    take_inner();
    errno = saved_errno;
}

static void handler_waits_inside_a_condition_wait(void)
{
    struct actor *waiter = start_waiter(take_token, &monitor);

    handle(SIGUSR1, take_inner_on_signal);
    await_blocked(waiter);
    OK(pthread_mutex_lock(&inner));
    OK(pthread_kill(waiter->thread, SIGUSR1));
    WAIT_UNTIL(monitor.waiters == 2);
    await_blocked(waiter);
    EQUAL(give_token(&monitor), 0);
    await_blocked(waiter);
    EXPECT(!handler_done);
    OK(pthread_mutex_unlock(&inner));
    EQUAL(finish(waiter), 0);
}

static void take_same_mutex(void)
{
    EQUAL(mutex_lock(&mutex), 0);
}

/* The thread cannot get the mutex before its handler has: the wake-up must go to the handler. */
static void handler_waits_for_the_same_mutex(void)
{
    while (next_instruction()) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));

        struct actor *victim = start_victim(mutex_lock, &mutex, take_same_mutex);

        await_interruption();
        await_blocked(victim);
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(finish_victim(), 0);
    }
}

static void read_again(void)
{
    EQUAL(read_lock(&rwlock), 0);
}

static int read_twice(void *unused)
{
    (void)unused;
    EQUAL(read_lock(&rwlock), 0);
    return read_lock(&rwlock);
}

/* Profilers unwind from a handler, under a read lock that the thread may be taking. */
static void handler_reads_the_same_rwlock(void)
{
    for (int round = 0; next_instruction(); round++) {
        for (int reads = 0; reads < round % 3 * 1000; reads++)
            read_again();
        start_victim(read_twice, NULL, read_again);
        EQUAL(finish_victim(), 0);
        EQUAL(write_try(&rwlock), 0);
    }
}

static void signal_on_signal(int signal_number)
{
    const int saved_errno = errno;

    (void)signal_number;
    monitor.tokens++;
    OK(pthread_cond_signal(&monitor.cond));
    errno = saved_errno;
}

static void handler_signals_its_own_thread(void)
{
    struct actor *waiter = start_waiter(take_token, &monitor);

    handle(SIGUSR1, signal_on_signal);
    await_blocked(waiter);
    OK(pthread_kill(waiter->thread, SIGUSR1));
    EQUAL(finish(waiter), 0);
}

/* As a program does that puts a time limit on a lock with alarm(). */
static void jump_out_of(int (*wait)(void *))
{
    for (int round = 0; next_instruction(); round++) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));

        struct actor *other = round % 2 != 0 ? start_blocked(mutex_lock, &mutex) : NULL;

        start_victim(wait, &mutex, jump_out);
        if (wait == mutex_lock)
            await_interruption();
        EQUAL(finish_victim(), CANCELLED);
        OK(pthread_mutex_unlock(&mutex));
        if (other != NULL)
            EQUAL(finish(other), 0);
        exercise_mutex(&mutex);
    }
}

static void siglongjmp_out_of_a_lock_wait(void)
{
    jump_out_of(mutex_lock);
}

static void siglongjmp_out_of_a_timed_lock_wait(void)
{
    jump_out_of(mutex_lock_soon);
}

/* glibc's lock is of no more use afterwards, but the thread does get out. */
static void siglongjmp_out_of_an_rwlock_wait(void)
{
    for (int round = 0; next_instruction(); round++) {
        make_rwlock(&rwlock, rwlock_kinds[round % 3]);
        OK(pthread_rwlock_wrlock(&rwlock));
        start_victim(round % 2 == 0 ? write_lock_soon : read_lock_soon, &rwlock, jump_out);
        EQUAL(finish_victim(), CANCELLED);
    }
}

static pthread_mutex_t *watched;

static void note_write(int signal_number)
{
    (void)signal_number;
    mprotect(watched, 1, PROT_READ | PROT_WRITE);
}

static int lock_watched_briefly(void *unused)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, 2000);

    (void)unused;
    return CALL(pthread_mutex_timedlock(watched, &deadline));
}

/* An incremental collector finds changed pages by protecting them, mutexes and all. */
static void any_write_to_a_mutex_may_fault(void)
{
    watched = map_shared(sizeof *watched);
    handle(SIGSEGV, note_write);
    OK(pthread_mutex_lock(watched));
    for (int round = 0; round < 5; round++) {
        struct actor *waiter = start(lock_watched_briefly, NULL);

        WAIT_UNTIL(mprotect(watched, 1, PROT_READ) != 0 || waiter->done);
        EQUAL(finish(waiter), ETIMEDOUT);
    }
}

const struct scenario signal_scenarios[] = {
    SCENARIO(waits_go_on_without_eintr),
    SCENARIO(deadline_comes_through_a_stream_of_signals),
    SCENARIO(mask_is_left_as_it_was),
    SCENARIO(handler_waits_inside_a_mutex_wait),
    SCENARIO(handler_waits_inside_a_read_wait),
    SCENARIO(handler_waits_inside_a_condition_wait),
    SCENARIO(handler_waits_for_the_same_mutex),
    SCENARIO(handler_reads_the_same_rwlock),
    SCENARIO(handler_signals_its_own_thread),
    SCENARIO(siglongjmp_out_of_a_lock_wait),
    SCENARIO(siglongjmp_out_of_a_timed_lock_wait),
    SCENARIO(siglongjmp_out_of_an_rwlock_wait),
    SCENARIO(any_write_to_a_mutex_may_fault),
    {NULL, NULL},
};
