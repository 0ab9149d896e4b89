/* The child of a fork has copies of locks whose waiters exist only in its parent. */
#include "programs/harness/objects.h"
#include "programs/harness/victim.h"

#include <dlfcn.h>

static struct monitor monitor;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static void in_child(pid_t (*make_child)(void), void (*check)(void))
{
    const pid_t child = make_child();

    if (child == 0) {
        check();
        _exit(EXIT_SUCCESS);
    }
    reap(child);
}

static void unlock_and_relock(void)
{
    for (int turns = 0; turns < 3; turns++) {
        OK(pthread_mutex_unlock(&mutex));
        OK(turns == 0 ? pthread_mutex_trylock(&mutex) : pthread_mutex_lock(&mutex));
        EQUAL(mutex.__data.__owner, current_tid());
    }
    EQUAL(mutex_lock_soon(&mutex), ETIMEDOUT);
    OK(pthread_mutex_unlock(&mutex));
}

/* The child's new threads get the stacks on which the parent's were waiting. */
static void unlock_and_exercise(void)
{
    unlock_and_relock();
    exercise_mutex(&mutex);
    OK(pthread_mutex_destroy(&mutex));
}

static void queue_and_unlock(void)
{
    struct actor *waiter = start_blocked(mutex_lock, &mutex);

    OK(pthread_mutex_unlock(&mutex));
    EQUAL(finish(waiter), 0);
}

static void fork_with_waiters(pid_t (*make_child)(void), void (*check)(void))
{
    OK(pthread_mutex_lock(&mutex));

    struct actor *untimed = start_blocked(mutex_lock, &mutex);
    struct actor *timed = start_blocked(mutex_lock_timed, &mutex);

    /* Long enough for a fair lock to owe them a turn. */
    usleep(2000);
    in_child(make_child, check);
    OK(pthread_mutex_unlock(&mutex));
    EQUAL(finish(untimed), 0);
    EQUAL(finish(timed), 0);
}

static void child_unlocks_a_mutex_that_had_waiters(void)
{
    fork_with_waiters(fork, unlock_and_exercise);
    fork_with_waiters(fork, queue_and_unlock);
}

static void fork_again(void)
{
    OK(pthread_mutex_unlock(&mutex));
    fork_with_waiters(fork, unlock_and_exercise);
}

static void grandchild_does_too(void)
{
    fork_with_waiters(fork, fork_again);
}

static void without_fork_handlers(void)
{
    pid_t (*bare_fork)(void) = (pid_t(*)(void))dlsym(RTLD_DEFAULT, "_Fork");

    if (bare_fork == NULL)
        skip("this glibc has no _Fork");
    fork_with_waiters(bare_fork, unlock_and_relock);
}

static void (*early_child_handler)(void);

static void run_early_child_handler(void)
{
    if (early_child_handler != NULL)
        early_child_handler();
}

static void register_before_any_library(void)
{
    pthread_atfork(NULL, NULL, run_early_child_handler);
}

BEFORE_CONSTRUCTORS(register_before_any_library);

static void expect_free(void)
{
    EQUAL(mutex_try(&mutex), 0);
    exercise_mutex(&mutex);
}

static void handler_older_than_the_shims(void)
{
    early_child_handler = unlock_and_relock;
    fork_with_waiters(fork, expect_free);
}

static void while_a_waiter_is_at_any_instruction(void)
{
    while (next_instruction()) {
        renew_at_times(&mutex);
        OK(pthread_mutex_lock(&mutex));
        start_victim(mutex_lock_soon, &mutex, stop_here);
        await_handler();
        in_child(fork, unlock_and_exercise);
        OK(pthread_mutex_unlock(&mutex));
        (void)finish_victim();
    }
}

static _Atomic bool over;

static int contend(void *unused)
{
    (void)unused;
    while (!over)
        EQUAL(mutex_lock(&mutex), 0);
    return 0;
}

static void lock_for_fork(void)
{
    OK(pthread_mutex_lock(&mutex));
}

static void unlock_after_fork(void)
{
    OK(pthread_mutex_unlock(&mutex));
}

static void initialise_after_fork(void)
{
    OK(pthread_mutex_init(&mutex, NULL));
}

static void fork_under_load(void (*child_handler)(void))
{
    struct actor *first = start(contend, NULL);
    struct actor *second = start(contend, NULL);

    EQUAL(pthread_atfork(lock_for_fork, unlock_after_fork, child_handler), 0);
    while (time_remains())
        in_child(fork, expect_free);
    over = true;
    EQUAL(finish(first), 0);
    EQUAL(finish(second), 0);
}

static void handlers_unlock_under_load(void)
{
    fork_under_load(unlock_after_fork);
}

static void handlers_initialise_again_under_load(void)
{
    fork_under_load(initialise_after_fork);
}

static void expect_parent_to_own_it(void)
{
    EQUAL(mutex.__data.__owner, getppid());
    RETURNS(pthread_mutex_unlock(&mutex), EPERM);
    EQUAL(mutex_try(&mutex), EBUSY);
    make_mutex(&mutex, PTHREAD_MUTEX_ERRORCHECK);
    OK(pthread_mutex_lock(&mutex));
    EQUAL(mutex.__data.__owner, getpid());
    EQUAL(mutex_lock(&mutex), EDEADLK);
}

/* The child's thread has a new id, so a mutex that checks its owner refuses it. */
static void child_is_not_the_owner(void)
{
    for (int recursive = 0; recursive < 2; recursive++) {
        make_mutex(&mutex, recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_ERRORCHECK);
        OK(pthread_mutex_lock(&mutex));
        in_child(fork, expect_parent_to_own_it);
        OK(pthread_mutex_unlock(&mutex));
    }
}

static void broadcast_and_reuse_cond(void)
{
    OK(pthread_cond_broadcast(&monitor.cond));
    OK(pthread_cond_init(&monitor.cond, NULL));

    struct actor *waiter = start_waiter(take_token, &monitor);

    EQUAL(give_token(&monitor), 0);
    EQUAL(finish(waiter), 0);
    OK(pthread_cond_destroy(&monitor.cond));
}

static void wait_beside_the_absent(void)
{
    struct actor *waiter = start_waiter(take_token, &monitor);

    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.tokens++;
    OK(pthread_cond_broadcast(&monitor.cond));
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(finish(waiter), 0);
}

static void child_uses_a_cond_that_had_waiters(void)
{
    struct actor *waiter = start_waiter(take_token, &monitor);

    await_blocked(waiter);
    in_child(fork, broadcast_and_reuse_cond);
    in_child(fork, wait_beside_the_absent);
    EQUAL(give_token(&monitor), 0);
    EQUAL(finish(waiter), 0);
}

static void release_read_lock(void)
{
    EQUAL(write_try(&rwlock), EBUSY);
    EQUAL(read_lock(&rwlock), 0);
    OK(pthread_rwlock_unlock(&rwlock));
    exercise_rwlock(&rwlock);
}

static void initialise_rwlock(void)
{
    OK(pthread_rwlock_init(&rwlock, NULL));
    exercise_rwlock(&rwlock);
}

static void child_keeps_its_read_lock(void)
{
    become_threaded();
    for (int reads = 0; reads < 2000; reads++)
        EQUAL(read_lock(&rwlock), 0);
    OK(pthread_rwlock_rdlock(&rwlock));
    in_child(fork, release_read_lock);

    struct actor *writer = start_blocked(write_lock, &rwlock);

    in_child(fork, initialise_rwlock);
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(finish(writer), 0);
}

const struct scenario fork_scenarios[] = {
    SCENARIO(child_unlocks_a_mutex_that_had_waiters),
    SCENARIO(grandchild_does_too),
    SCENARIO(without_fork_handlers),
    SCENARIO(handler_older_than_the_shims),
    SCENARIO(while_a_waiter_is_at_any_instruction),
    SCENARIO(handlers_unlock_under_load),
    SCENARIO(handlers_initialise_again_under_load),
    SCENARIO(child_is_not_the_owner),
    SCENARIO(child_uses_a_cond_that_had_waiters),
    SCENARIO(child_keeps_its_read_lock),
    {NULL, NULL},
};
