/* Cancellation: deferred in condition waits, and asynchronous in lock waits. */
#include "programs/harness/objects.h"
#include "programs/harness/victim.h"

#include <poll.h>
#include <signal.h>
#include <sys/syscall.h>

static struct monitor monitor;
static _Atomic int cleanups;

static void release_mutex(void *unused)
{
    (void)unused;
    EQUAL(monitor.mutex.__data.__owner, current_tid());
    monitor.waiters--;
    cleanups++;
    EQUAL(mutex_unlock(&monitor.mutex), 0);
}

static int wait_for_token(const struct timespec *deadline)
{
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.waiters++;
    pthread_cleanup_push(release_mutex, NULL);
    while (monitor.tokens == 0)
        OK(deadline == NULL ? pthread_cond_wait(&monitor.cond, &monitor.mutex)
                            : pthread_cond_timedwait(&monitor.cond, &monitor.mutex, deadline));
    monitor.tokens--;
    pthread_cleanup_pop(true);
    return 0;
}

static int wait_untimed(void *unused)
{
    (void)unused;
    return wait_for_token(NULL);
}

static int wait_timed(void *unused)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, NEVER);

    (void)unused;
    return wait_for_token(&deadline);
}

static void waiter_holds_the_mutex_in_its_handler(void)
{
    for (int form = 0; form < 8; form++) {
        make_mutex(&monitor.mutex, PTHREAD_MUTEX_ERRORCHECK | (form & 1 ? ROBUST : 0));
        make_cond(&monitor.cond, form & 2 ? SHARED : 0);

        struct actor *waiter = start_waiter(form & 4 ? wait_timed : wait_untimed, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        EQUAL(pthread_cancel(waiter->thread), 0);
        usleep(SOON);
        EQUAL(cleanups, form);
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(waiter), CANCELLED);
        EQUAL(cleanups, form + 1);
        OK(pthread_cond_destroy(&monitor.cond));
        OK(pthread_mutex_destroy(&monitor.mutex));
    }
}

static int wait_with_request_pending(void *deadline)
{
    cancel_self();
    return wait_for_token(deadline);
}

static void pending_request_is_acted_on(void)
{
    struct timespec past = {0, 0};

    EQUAL(elsewhere(wait_with_request_pending, NULL), CANCELLED);
    EQUAL(elsewhere(wait_with_request_pending, &past), CANCELLED);
    EQUAL(cleanups, 2);
}

static int wait_with_cancellation_disabled(void *unused)
{
    int type = -1;

    (void)unused;
    OK(pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL));
    EQUAL(wait_for_token(NULL), 0);
    OK(pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &type));
    return type;
}

static void disabled_cancellation_waits_on(void)
{
    struct actor *waiter = start_waiter(wait_with_cancellation_disabled, &monitor);

    await_blocked(waiter);
    EQUAL(pthread_cancel(waiter->thread), 0);
    await_blocked(waiter);
    EQUAL(give_token(&monitor), 0);
    EQUAL(finish(waiter), PTHREAD_CANCEL_DEFERRED);
}

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static int use_locks_with_request_pending(void *unused)
{
    (void)unused;
    cancel_self();
    EQUAL(mutex_lock_soon(&monitor.mutex), ETIMEDOUT);
    EQUAL(read_lock_soon(&rwlock), ETIMEDOUT);
    EQUAL(write_lock_soon(&rwlock), ETIMEDOUT);
    monitor.waiters++;
    EQUAL(give_token(&monitor), 0);
    OK(pthread_cond_broadcast(&monitor.cond));
    return write_lock(&rwlock);
}

static void nothing_else_is_a_cancellation_point(void)
{
    OK(pthread_mutex_lock(&monitor.mutex));
    OK(pthread_rwlock_wrlock(&rwlock));

    struct actor *actor = start(use_locks_with_request_pending, NULL);

    WAIT_UNTIL(monitor.waiters == 1);
    await_blocked(actor);
    OK(pthread_mutex_unlock(&monitor.mutex));
    WAIT_UNTIL(*(volatile int *)&monitor.tokens == 1);
    await_blocked(actor);
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(finish(actor), 0);
}

/* If the first waiter does not take the token, the second must be woken for it. */
static void expect_one_taker(int first_result, struct actor *second)
{
    if (first_result != CANCELLED)
        EQUAL(give_token(&monitor), 0);
    EQUAL(finish(second), 0);
    EQUAL(monitor.tokens, 0);
}

static void does_not_swallow_a_signal(void)
{
    for (int round = 0; round < 4 || time_remains(); round++) {
        struct actor *first = start_waiter(wait_untimed, &monitor);
        struct actor *second = start_waiter(wait_timed, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens++;
        if (round & 1)
            EQUAL(pthread_cancel(first->thread), 0);
        OK(pthread_cond_signal(&monitor.cond));
        if (round & 2)
            OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(pthread_cancel(first->thread), 0);
        if (!(round & 2))
            OK(pthread_mutex_unlock(&monitor.mutex));
        expect_one_taker(finish(first), second);
    }
}

static void stop_and_cancel(void)
{
    int state = 0;

    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    stop_here();
    cancel_self();
    pthread_setcancelstate(state, NULL);
}

static void signalled_and_cancelled_at_any_instruction(void)
{
    while (next_instruction()) {
        start_victim(wait_untimed, NULL, stop_and_cancel);
        await_interruption();
        /* A victim that has the mutex has not begun to wait. */
        if (mutex_try(&monitor.mutex) != 0 || monitor.waiters == 0) {
            EQUAL(finish_victim(), CANCELLED);
            continue;
        }

        struct actor *second = start_waiter(wait_untimed, &monitor);

        EQUAL(give_token(&monitor), 0);
        expect_one_taker(finish_victim(), second);
    }
}

static void cond_unmapped_as_its_waiter_is_cancelled(void)
{
    while (time_remains()) {
        make_cond(&monitor.cond, 0);

        struct actor *waiter = start_waiter(wait_untimed, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens = 1;
        OK(pthread_cond_broadcast(&monitor.cond));
        EQUAL(pthread_cancel(waiter->thread), 0);
        OK(pthread_cond_destroy(&monitor.cond));
        memset(&monitor.cond, 0xa5, sizeof monitor.cond);
        OK(pthread_mutex_unlock(&monitor.mutex));
        (void)finish(waiter);
        for (size_t i = 0; i < sizeof monitor.cond; i++)
            EQUAL(((unsigned char *)&monitor.cond)[i], 0xa5);
        monitor.tokens = 0;
    }
}

static int lock_asynchronously(void *timed)
{
    /* NOLINTNEXTLINE(cert-pos47-c,concurrency-thread-canceltype-asynchronous) */
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    return (timed != NULL ? mutex_lock_soon : mutex_lock)(&monitor.mutex);
}

/* Started just after a thread has been joined, this gets that thread's stack. */
static int scribble(void *unused)
{
    (void)unused;
    scribble_on_stack();
    return 0;
}

static void asynchronous_in_a_lock_wait(void)
{
    OK(pthread_mutex_lock(&monitor.mutex));

    struct actor *before = start_blocked(mutex_lock, &monitor.mutex);
    struct actor *doomed = start_blocked(lock_asynchronously, NULL);
    struct actor *after = start_blocked(mutex_lock, &monitor.mutex);

    EQUAL(pthread_cancel(doomed->thread), 0);
    EQUAL(finish(doomed), CANCELLED);
    EQUAL(elsewhere(scribble, NULL), 0);
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(finish(before), 0);
    EQUAL(finish(after), 0);
    exercise_mutex(&monitor.mutex);
}

/* The victim only ever waits, so it cannot die holding the mutex. */
static void asynchronous_at_any_instruction(void)
{
    /* Loads the unwinder, which would otherwise be done in the handler. */
    EQUAL(elsewhere(wait_with_request_pending, NULL), CANCELLED);
    while (next_instruction()) {
        renew_at_times(&monitor.mutex);
        OK(pthread_mutex_lock(&monitor.mutex));

        struct actor *other = start_blocked(mutex_lock, &monitor.mutex);

        start_victim(lock_asynchronously, &monitor, cancel_self);
        (void)finish_victim();
        EQUAL(elsewhere(scribble, NULL), 0);
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(other), 0);
        exercise_mutex(&monitor.mutex);
    }
}

/* glibc does not let a program block its cancellation signal, the first real-time one. */
static void mask_cancellation(int how)
{
    const uint64_t mask = UINT64_C(1) << (__SIGRTMIN - 1);

    EQUAL(syscall(SYS_rt_sigprocmask, how, &mask, NULL, sizeof mask), 0);
}

static void admit_cancellation(int number)
{
    (void)number;
    mask_cancellation(SIG_UNBLOCK);
}

static int wait_then_sleep_uncancellably(void *unused)
{
    sigset_t open;

    mask_cancellation(SIG_BLOCK);
    wait_untimed(unused);
    OK(pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL));
    sigemptyset(&open);
    ppoll(NULL, 0, &(struct timespec){0, 1000}, &open);
    return 0;
}

/* The thread either dies in the wait or survives; it must not die where it has forbidden that. */
static void late_cancellation_respects_a_disabled_section(void)
{
    OK(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = admit_cancellation}, NULL));

    struct actor *waiter = start_waiter(wait_then_sleep_uncancellably, &monitor);

    usleep(SOON);
    OK(pthread_mutex_lock(&monitor.mutex));
    EQUAL(pthread_cancel(waiter->thread), 0);
    monitor.tokens++;
    OK(pthread_cond_signal(&monitor.cond));
    OK(pthread_mutex_unlock(&monitor.mutex));
    usleep(SOON);
    pthread_kill(waiter->thread, SIGUSR1);
    EXPECT(finish(waiter) == 0 || monitor.tokens == 1);
}

const struct scenario cancel_scenarios[] = {
    SCENARIO(waiter_holds_the_mutex_in_its_handler),
    SCENARIO(pending_request_is_acted_on),
    SCENARIO(disabled_cancellation_waits_on),
    SCENARIO(late_cancellation_respects_a_disabled_section),
    SCENARIO(nothing_else_is_a_cancellation_point),
    SCENARIO(does_not_swallow_a_signal),
    SCENARIO(signalled_and_cancelled_at_any_instruction),
    SCENARIO(cond_unmapped_as_its_waiter_is_cancelled),
    SCENARIO(asynchronous_in_a_lock_wait),
    SCENARIO(asynchronous_at_any_instruction),
    {NULL, NULL},
};
