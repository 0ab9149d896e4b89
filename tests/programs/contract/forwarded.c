/* Objects that need the kernel or another process, and so stay glibc's. */
#include "programs/contract/shared.h"
#include "programs/harness/victim.h"

#include <sys/mman.h>

static struct monitor monitor;

static void every_attribute_works(void)
{
    static const int attributes[] = {SHARED, ROBUST, INHERIT, ROBUST | INHERIT | SHARED};
    pthread_rwlock_t rwlock;

    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        make_mutex(&monitor.mutex, attributes[i] | PTHREAD_MUTEX_RECURSIVE);
        OK(pthread_mutex_trylock(&monitor.mutex));
        EQUAL(mutex_lock(&monitor.mutex), 0);
        EQUAL(elsewhere(mutex_unlock, &monitor.mutex), EPERM);
        OK(pthread_mutex_unlock(&monitor.mutex));
        exercise_mutex(&monitor.mutex);
        OK(pthread_mutex_destroy(&monitor.mutex));
    }
    for (size_t i = 0; i < COUNT_OF(rwlock_kinds); i++) {
        make_rwlock(&rwlock, rwlock_kinds[i] | SHARED);
        EXPECT(rwlock.__data.__shared != 0);
        exercise_rwlock(&rwlock);
        OK(pthread_rwlock_destroy(&rwlock));
    }
}

static int die_holding(void *mutex)
{
    return CALL(pthread_mutex_lock(mutex));
}

static void robust_mutex_reports_a_dead_owner(void)
{
    make_mutex(&monitor.mutex, ROBUST);
    EQUAL(elsewhere(die_holding, &monitor.mutex), 0);
    RETURNS(pthread_mutex_lock(&monitor.mutex), EOWNERDEAD);
    OK(pthread_mutex_consistent(&monitor.mutex));
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(elsewhere(die_holding, &monitor.mutex), 0);
    RETURNS(pthread_mutex_trylock(&monitor.mutex), EOWNERDEAD);
    OK(pthread_mutex_unlock(&monitor.mutex));
    RETURNS(pthread_mutex_lock(&monitor.mutex), ENOTRECOVERABLE);
}

static int signal_and_die(void *unused)
{
    (void)unused;
    OK(pthread_mutex_lock(&monitor.mutex));
    return CALL(pthread_cond_signal(&monitor.cond));
}

static void condition_wait_reports_a_dead_owner(void)
{
    for (int attributes = 0; attributes <= SHARED; attributes += SHARED) {
        make_mutex(&monitor.mutex, ROBUST);
        make_cond(&monitor.cond, attributes);
        OK(pthread_mutex_lock(&monitor.mutex));

        struct actor *owner = start(signal_and_die, NULL);

        RETURNS(pthread_cond_wait(&monitor.cond, &monitor.mutex), EOWNERDEAD);
        OK(pthread_mutex_consistent(&monitor.mutex));
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(owner), 0);
    }
}

/* The kernel finds the thread to boost by the id in the lock word. */
static void inheriting_mutex_names_its_owner_to_the_kernel(void)
{
    make_mutex(&monitor.mutex, INHERIT);
    OK(pthread_mutex_lock(&monitor.mutex));
    EQUAL(monitor.mutex.__data.__lock, current_tid());
    OK(pthread_mutex_unlock(&monitor.mutex));
}

static void protecting_mutex_keeps_its_ceiling(void)
{
    int ceiling = 0;

    make_mutex(&monitor.mutex, PROTECT);
    OK(pthread_mutex_setprioceiling(&monitor.mutex, 7, &ceiling));
    OK(pthread_mutex_getprioceiling(&monitor.mutex, &ceiling));
    EQUAL(ceiling, 7);
    OK(pthread_mutex_destroy(&monitor.mutex));
}

static void refused_attributes_are_refused(void)
{
    pthread_mutexattr_t wanted;

    OK(pthread_mutexattr_init(&wanted));
    OK(pthread_mutexattr_setrobust(&wanted, PTHREAD_MUTEX_ROBUST));
    OK(pthread_mutexattr_setprotocol(&wanted, PTHREAD_PRIO_PROTECT));
    RETURNS(pthread_mutex_init(&monitor.mutex, &wanted), ENOTSUP);
}

static pid_t start_peer(int memory)
{
    char path[4096] = "";
    char scenario[] = "peer/answer";
    char *const arguments[] = {path, scenario, NULL};
    char *const no_environment[] = {NULL};

    EXPECT(readlink("/proc/self/exe", path, sizeof path - sizeof "peer") > 0);
    memcpy(basename(path), "peer", sizeof "peer");

    const pid_t child = fork();

    if (child == 0) {
        dup2(memory, STDIN_FILENO);
        execve(path, arguments, no_environment);
        _exit(127);
    }
    return child;
}

static void shared_with_a_process_without_the_shim(void)
{
    const int memory = memfd_create("shared", 0);

    EQUAL(ftruncate(memory, sizeof(struct shared)), 0);

    struct shared *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);

    EXPECT(shared != MAP_FAILED);
    make_mutex(&shared->to_peer.mutex, SHARED);
    make_cond(&shared->to_peer.cond, SHARED);
    make_mutex(&shared->from_peer.mutex, SHARED | PTHREAD_MUTEX_ERRORCHECK);
    make_cond(&shared->from_peer.cond, SHARED | MONOTONIC);
    make_mutex(&shared->robust, SHARED | ROBUST);
    make_rwlock(&shared->rwlock, SHARED);
    OK(pthread_spin_init(&shared->spinlock, PTHREAD_PROCESS_SHARED));

    const pid_t peer = start_peer(memory);

    for (int round = 0; round < SHARED_ROUNDS; round++) {
        EQUAL(give_token(&shared->to_peer), 0);
        use_shared_locks(shared);
        EQUAL(take_token(&shared->from_peer), 0);
    }
    reap(peer);
    EQUAL(shared->written, INT64_C(2) * SHARED_ROUNDS);
    EQUAL(shared->spun, INT64_C(2) * SHARED_ROUNDS);
    RETURNS(pthread_mutex_lock(&shared->robust), EOWNERDEAD);
}

static int signal_until_done(void *argument)
{
    struct monitor *shared = argument;

    while (shared->waiters == 0) {
        OK(pthread_cond_signal(&shared->cond));
        usleep(100);
    }
    return 0;
}

static void shared_cond_wakes_a_waiter_with_a_private_mutex(void)
{
    struct monitor *shared = map_shared(sizeof *shared);

    make_cond(&shared->cond, SHARED);

    const pid_t child = fork();

    if (child == 0)
        _exit(signal_until_done(shared));
    OK(pthread_mutex_lock(&monitor.mutex));
    OK(pthread_cond_wait(&shared->cond, &monitor.mutex));
    EQUAL(mutex_try(&monitor.mutex), EBUSY);
    shared->waiters = 1;
    reap(child);
}

/* A signal in a gap between releasing the mutex and waiting would be lost. */
static void mixed_pairs_release_and_wait_as_one(void)
{
    for (int round = 0; next_instruction(); round++) {
        make_cond(&monitor.cond, round % 3 != 2 ? SHARED : 0);
        make_mutex(&monitor.mutex, round % 3 != 2 ? 0 : SHARED);
        start_victim(take_token, &monitor, stop_here);
        await_interruption();

        struct actor *giver = start(give_token, &monitor);

        let_run(giver);
        EQUAL(finish_victim(), 0);
        EQUAL(finish(giver), 0);
    }
}

static void shared_objects_have_the_try_and_clock_forms(void)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, SOON);
    pthread_rwlock_t rwlock;

    make_rwlock(&rwlock, SHARED);
    OK(pthread_rwlock_wrlock(&rwlock));
    EQUAL(elsewhere(read_try, &rwlock), EBUSY);
    EQUAL(elsewhere(read_lock_soon, &rwlock), ETIMEDOUT);
    OK(pthread_rwlock_unlock(&rwlock));

    make_cond(&monitor.cond, SHARED);
    for (int shared = 0; shared < 2; shared++) {
        make_mutex(&monitor.mutex, PTHREAD_MUTEX_ERRORCHECK | (shared ? SHARED : 0));
        OK(pthread_mutex_lock(&monitor.mutex));
        EQUAL(pthread_cond_clockwait(&monitor.cond, &monitor.mutex, CLOCK_MONOTONIC, &deadline),
              ETIMEDOUT);
        OK(pthread_mutex_unlock(&monitor.mutex));
    }
}

const struct scenario forwarded_scenarios[] = {
    SCENARIO(every_attribute_works),
    SCENARIO(robust_mutex_reports_a_dead_owner),
    SCENARIO(condition_wait_reports_a_dead_owner),
    SCENARIO(inheriting_mutex_names_its_owner_to_the_kernel),
    SCENARIO(protecting_mutex_keeps_its_ceiling),
    SCENARIO(refused_attributes_are_refused),
    SCENARIO(shared_with_a_process_without_the_shim),
    SCENARIO(shared_cond_wakes_a_waiter_with_a_private_mutex),
    SCENARIO(shared_objects_have_the_try_and_clock_forms),
    SCENARIO(mixed_pairs_release_and_wait_as_one),
    {NULL, NULL},
};
