/*
 * Threads that a garbage collector stops, at any instruction, while others go on using locks.
 *
 * glibc promises nothing to a thread that was already asleep when another was stopped: the stopped
 * one may have been woken in its place. So progress is asked only of those that come afterwards.
 */
#include "programs/harness/objects.h"
#include "programs/harness/victim.h"

#include <semaphore.h>
#include <signal.h>

static struct monitor monitor;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

/* The victim is stopped while this thread holds the mutex, so it cannot have it. */
static void stop_a_waiter(int (*wait)(void *))
{
    for (int round = 0; next_instruction(); round++) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));

        struct actor *earlier = round % 2 != 0 ? start_blocked(mutex_lock, &mutex) : NULL;

        start_victim(wait, &mutex, stop_here);
        if (wait == mutex_lock)
            await_interruption();
        else
            await_handler();
        OK(pthread_mutex_unlock(&mutex));
        if (earlier != NULL)
            EQUAL(finish(earlier), 0);
        EQUAL(mutex_try(&mutex), 0);
        exercise_mutex(&mutex);

        const int result = finish_victim();

        EXPECT(result == 0 || (wait != mutex_lock && result == ETIMEDOUT));
    }
}

static void waiter_holds_nobody_up(void)
{
    stop_a_waiter(mutex_lock);
}

static void waiter_that_is_timing_out_holds_nobody_up(void)
{
    stop_a_waiter(mutex_lock_soon);
}

/* Long enough for a fair lock to decide that the waiter's turn has come. */
static void starving_waiter_is_not_given_the_mutex(void)
{
    while (next_instruction()) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));
        start_victim(mutex_lock, &mutex, stop_here);
        if (await_sleep_or_interruption())
            usleep(2000);
        await_interruption();
        for (int turns = 0; turns < 4; turns++) {
            usleep(500);
            OK(pthread_mutex_unlock(&mutex));
            OK(pthread_mutex_lock(&mutex));
        }
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(finish_victim(), 0);
    }
}

/* If the mutex can be had, the victim does not have it. */
static void carry_on_if_free(void)
{
    if (mutex_try(&mutex) == 0)
        exercise_mutex(&mutex);
    else
        (void)elsewhere(mutex_lock_soon, &mutex);
}

static void woken_waiter_holds_nobody_up(void)
{
    while (next_instruction()) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));
        start_victim(mutex_lock, &mutex, stop_here);
        (void)await_sleep_or_interruption();
        OK(pthread_mutex_unlock(&mutex));
        await_handler();
        carry_on_if_free();
        EQUAL(finish_victim(), 0);
    }
}

static void unlocker_holds_nobody_up_once_it_has_released(void)
{
    while (next_instruction()) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));

        struct actor *waiter = start_blocked(mutex_lock, &mutex);

        start_victim(mutex_unlock, &mutex, stop_here);
        await_interruption();
        carry_on_if_free();
        EQUAL(finish_victim(), 0);
        EQUAL(finish(waiter), 0);
    }
}

/* The waiter arrives, and falls asleep, in the middle of an unlock that began with no waiter. */
static void waiter_that_arrives_during_unlock_is_woken(void)
{
    while (next_instruction()) {
        pthread_mutex_t fresh = PTHREAD_MUTEX_INITIALIZER;

        OK(pthread_mutex_lock(&fresh));
        start_victim(mutex_unlock, &fresh, stop_here);
        await_interruption();

        struct actor *waiter = (mutex_try(&fresh) == 0 ? start : start_blocked)(mutex_lock, &fresh);

        EQUAL(finish_victim(), 0);
        EQUAL(finish(waiter), 0);
    }
}

static void condition_waiter_holds_nobody_up(void)
{
    while (next_instruction()) {
        start_victim(take_token, &monitor, stop_here);
        await_interruption();
        if (mutex_try(&monitor.mutex) != 0) {
            resume_victim();
            EQUAL(give_token(&monitor), 0);
            EQUAL(finish_victim(), 0);
            continue;
        }

        struct actor *other = start_waiter(take_token, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens = 2;
        OK(pthread_cond_broadcast(&monitor.cond));
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(other), 0);
        exercise_mutex(&monitor.mutex);
        EQUAL(finish_victim(), 0);
    }
}

static void mutex_waiter_holds_up_no_signalled_thread(void)
{
    while (next_instruction()) {
        struct actor *waiter = start_waiter(take_token, &monitor);

        await_blocked(waiter);
        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens++;
        OK(pthread_cond_signal(&monitor.cond));
        start_victim(mutex_lock_soon, &monitor.mutex, stop_here);
        await_handler();
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(waiter), 0);
        (void)finish_victim();
    }
}

static void woken_condition_waiter_holds_up_no_signaller(void)
{
    while (next_instruction()) {
        start_victim(take_token, &monitor, stop_here);
        if (!await_sleep_or_interruption())
            resume_victim();
        WAIT_UNTIL(monitor.waiters == 1);

        struct actor *other = start_waiter(take_token, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens = 2;
        OK(pthread_mutex_unlock(&monitor.mutex));
        OK(pthread_cond_signal(&monitor.cond));
        await_handler();
        OK(pthread_cond_signal(&monitor.cond));
        EQUAL(finish_victim(), 0);
        EQUAL(finish(other), 0);
    }
}

static void waiting_reader_holds_up_no_reader(void)
{
    while (next_instruction()) {
        OK(pthread_rwlock_init(&rwlock, NULL));
        OK(pthread_rwlock_wrlock(&rwlock));
        start_victim(read_lock_soon, &rwlock, stop_here);
        await_handler();
        EQUAL(elsewhere(read_lock_soon, &rwlock), ETIMEDOUT);

        struct actor *other = start_blocked(read_lock, &rwlock);

        OK(pthread_rwlock_unlock(&rwlock));
        EQUAL(finish(other), 0);
        (void)finish_victim();
        EQUAL(write_try(&rwlock), 0);
    }
}

static void reader_holds_up_no_reader(void)
{
    for (int round = 0; next_instruction(); round++) {
        for (int reads = 0; reads < round % 3 * 1000; reads++)
            EQUAL(read_lock(&rwlock), 0);
        start_victim(read_lock, &rwlock, stop_here);
        await_interruption();
        EQUAL(read_try(&rwlock), 0);
        (void)write_lock_soon(&rwlock);
        EQUAL(read_lock(&rwlock), 0);
        EQUAL(finish_victim(), 0);
        EQUAL(write_try(&rwlock), 0);
    }
}

/* With a read lock held throughout, the default rwlock owes a writer nothing. */
static void waiting_writer_holds_up_no_reader(void)
{
    for (int round = 0; next_instruction(); round++) {
        for (int reads = 0; reads < (round + 1) % 3 * 1000; reads++)
            EQUAL(read_lock(&rwlock), 0);
        OK(pthread_rwlock_rdlock(&rwlock));
        start_victim(write_lock_soon, &rwlock, stop_here);
        await_handler();
        EQUAL(read_try(&rwlock), 0);
        EQUAL(elsewhere(read_lock, &rwlock), 0);
        OK(pthread_rwlock_unlock(&rwlock));
        (void)finish_victim();
        EQUAL(write_try(&rwlock), 0);
    }
}

static sem_t stopped;
static _Atomic bool over;

/* Boehm's collector does this. SIGUSR2 is blocked outside sigsuspend. */
static void suspend(int signal_number)
{
    const int saved_errno = errno;
    sigset_t mask;

    (void)signal_number;
    sigemptyset(&mask);
    sigaddset(&mask, SIGUSR1);
    sem_post(&stopped);
    sigsuspend(&mask);
    sem_post(&stopped);
    errno = saved_errno;
}

static int mutate(void *unused)
{
    (void)unused;
    for (int round = 0; !over; round++) {
        (void)(round % 4 == 0 ? mutex_lock_soon : mutex_lock)(&mutex);
        EQUAL((round % 16 == 0 ? write_lock : read_lock)(&rwlock), 0);
        if (round % 8 == 0) {
            EQUAL(take_token(&monitor), 0);
            EQUAL(give_token(&monitor), 0);
        }
    }
    return 0;
}

static void signal_all(struct actor **actors, size_t count, bool stop)
{
    for (size_t i = 0; i < count; i++) {
        if (stop)
            OK(pthread_kill(actors[i]->thread, SIGUSR1));
        else
            disturb(actors[i]);
    }
    for (size_t i = 0; i < count; i++)
        EQUAL(sem_wait(&stopped), 0);
}

/* The collector takes the allocator's lock first, and then lets it go and takes it as it works. */
static void stop_the_world(void)
{
    struct actor *mutators[4];
    sigset_t resume;

    sigemptyset(&resume);
    sigaddset(&resume, SIGUSR2);
    OK(pthread_sigmask(SIG_BLOCK, &resume, NULL));
    handle(SIGUSR1, suspend);
    EQUAL(sem_init(&stopped, false, 0), 0);
    monitor.tokens = 1;
    for (size_t i = 0; i < COUNT_OF(mutators); i++)
        mutators[i] = start(mutate, NULL);
    for (int round = 0; time_remains(); round++) {
        OK(pthread_mutex_lock(&mutex));
        signal_all(mutators, COUNT_OF(mutators), true);
        OK(pthread_mutex_unlock(&mutex));
        EQUAL(mutex_try(&mutex), 0);
        EQUAL(mutex_lock(&mutex), 0);
        if (round % 4 == 0)
            exercise_mutex(&mutex);
        signal_all(mutators, COUNT_OF(mutators), false);
    }
    over = true;
    for (size_t i = 0; i < COUNT_OF(mutators); i++)
        EQUAL(finish(mutators[i]), 0);
}

const struct scenario stopped_scenarios[] = {
    SCENARIO(waiter_holds_nobody_up),
    SCENARIO(waiter_that_is_timing_out_holds_nobody_up),
    SCENARIO(starving_waiter_is_not_given_the_mutex),
    SCENARIO(woken_waiter_holds_nobody_up),
    SCENARIO(unlocker_holds_nobody_up_once_it_has_released),
    SCENARIO(waiter_that_arrives_during_unlock_is_woken),
    SCENARIO(condition_waiter_holds_nobody_up),
    SCENARIO(mutex_waiter_holds_up_no_signalled_thread),
    SCENARIO(woken_condition_waiter_holds_up_no_signaller),
    SCENARIO(waiting_reader_holds_up_no_reader),
    SCENARIO(reader_holds_up_no_reader),
    SCENARIO(waiting_writer_holds_up_no_reader),
    SCENARIO(stop_the_world),
    {NULL, NULL},
};
