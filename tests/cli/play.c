/*
 * Usage: play in-turn|together|processes SCRIPT...
 *
 * Runs each script in a thread, or a process, of its own. A script is a list of words such as
 * "lock:a read:x meet unlock:x unlock:a". The letters name the locks below.
 */
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <threads.h>
#include <unistd.h>

#define MOST_SCRIPTS 8

static pthread_mutex_t mutex_a, mutex_b, mutex_c, mutex_d;
static pthread_mutex_t checked_e = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_mutex_t recursive_r = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_mutex_t robust_o;
static mtx_t c11_t, c11_u;
static pthread_rwlock_t writers_first_w = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
static pthread_rwlock_t rwlock_x, rwlock_y;
static pthread_cond_t never_signalled;

static struct {
    pthread_mutex_t p, q;
    pthread_barrier_t meeting;
} * shared;

static const struct timespec long_ago = {0, 0};

static void *lock_named(char letter)
{
    static const char letters[] = "abcderotuwxypq";
    void *const locks[] = {&mutex_a,     &mutex_b,  &mutex_c,   &mutex_d,  &checked_e,
                           &recursive_r, &robust_o, &c11_t,     &c11_u,    &writers_first_w,
                           &rwlock_x,    &rwlock_y, &shared->p, &shared->q};

    return locks[strchr(letters, letter) - letters];
}

static bool starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void unlock_on_cancel(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

static void wait_to_be_cancelled(pthread_mutex_t *mutex)
{
    pthread_cancel(pthread_self());
    pthread_cond_wait(&never_signalled, mutex);
}

static void use_mutex(const char *verb, pthread_mutex_t *mutex)
{
    if (starts(verb, "lock")) {
        pthread_mutex_lock(mutex);
    } else if (starts(verb, "try")) {
        (void)pthread_mutex_trylock(mutex);
    } else if (starts(verb, "timed")) {
        pthread_mutex_timedlock(mutex, &long_ago);
    } else if (starts(verb, "unlock")) {
        pthread_mutex_unlock(mutex);
    } else if (starts(verb, "destroy")) {
        pthread_mutex_destroy(mutex);
    } else if (starts(verb, "init")) {
        pthread_mutex_init(mutex, NULL);
    } else if (starts(verb, "overwrite")) {
        *mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    } else if (starts(verb, "wait")) {
        pthread_cond_wait(&never_signalled, mutex);
    } else if (starts(verb, "nap")) {
        pthread_cond_timedwait(&never_signalled, mutex, &long_ago);
    } else if (starts(verb, "cancel-tidily")) {
        pthread_cleanup_push(unlock_on_cancel, mutex);
        wait_to_be_cancelled(mutex);
        pthread_cleanup_pop(0);
    } else if (starts(verb, "cancel")) {
        wait_to_be_cancelled(mutex);
    } else {
        abort();
    }
}

static void use_rwlock(const char *verb, pthread_rwlock_t *rwlock)
{
    if (starts(verb, "read")) {
        pthread_rwlock_rdlock(rwlock);
    } else if (starts(verb, "write")) {
        pthread_rwlock_wrlock(rwlock);
    } else if (starts(verb, "unlock")) {
        pthread_rwlock_unlock(rwlock);
    } else if (starts(verb, "destroy")) {
        pthread_rwlock_destroy(rwlock);
    } else if (starts(verb, "overwrite")) {
        *rwlock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
    } else if (starts(verb, "await-writer")) {
        while (pthread_rwlock_tryrdlock(rwlock) == 0 && pthread_rwlock_unlock(rwlock) == 0)
            usleep(1000);
    } else {
        abort();
    }
}

/* The child goes on with the script. The parent waits, and ends as the child did. */
static void carry_on_in_child(void)
{
    int status = 0;

    if (fork() != 0)
        exit(wait(&status) > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 1);
}

static void act(const char *verb)
{
    if (starts(verb, "meet")) {
        pthread_barrier_wait(&shared->meeting);
    } else if (starts(verb, "fork")) {
        carry_on_in_child();
    } else if (starts(verb, "exit")) {
        exit(0);
    } else if (starts(verb, "crash")) {
        raise(SIGKILL);
    } else if (starts(verb, "linger")) {
        /* Long enough for the command to look three times. */
        usleep(1600000);
    } else if (starts(verb, "name")) {
        pthread_setname_np(pthread_self(), "<\"\033[2J\n\xff");
    } else if (starts(verb, "ready")) {
        puts("ready");
        fflush(stdout);
    } else if (starts(verb, "pause")) {
        pause();
    } else {
        abort();
    }
}

static void *play(void *script)
{
    for (const char *verb; (verb = strsep((char **)&script, " ")) != NULL;) {
        const char *const colon = strchr(verb, ':');

        if (colon == NULL)
            act(verb);
        else if (strchr("wxy", colon[1]) != NULL)
            use_rwlock(verb, lock_named(colon[1]));
        else if (strchr("tu", colon[1]) == NULL)
            use_mutex(verb, lock_named(colon[1]));
        else
            (starts(verb, "lock") ? mtx_lock : mtx_unlock)(lock_named(colon[1]));
    }
    return NULL;
}

static void set_up(unsigned players)
{
    pthread_mutexattr_t mutex;
    pthread_barrierattr_t barrier;

    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pthread_barrierattr_init(&barrier);
    pthread_barrierattr_setpshared(&barrier, PTHREAD_PROCESS_SHARED);
    pthread_barrier_init(&shared->meeting, &barrier, players);
    pthread_mutexattr_init(&mutex);
    pthread_mutexattr_setpshared(&mutex, PTHREAD_PROCESS_SHARED);
    pthread_mutex_init(&shared->p, &mutex);
    pthread_mutexattr_setrobust(&mutex, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&shared->q, &mutex);
    pthread_mutex_init(&robust_o, &mutex);
    mtx_init(&c11_t, mtx_plain);
    mtx_init(&c11_u, mtx_plain);
}

int main(int count, char **arguments)
{
    const int players = count - 2;
    pthread_t threads[MOST_SCRIPTS];

    if (players < 1 || players > MOST_SCRIPTS)
        return 2;
    set_up((unsigned)players);
    for (int i = 0; i < players; i++) {
        if (!starts(arguments[1], "processes"))
            pthread_create(&threads[i], NULL, play, arguments[2 + i]);
        else if (fork() == 0)
            exit(play(arguments[2 + i]) != NULL);
        if (starts(arguments[1], "in-turn"))
            pthread_join(threads[i], NULL);
    }
    for (int i = 0; i < players; i++) {
        if (starts(arguments[1], "together"))
            pthread_join(threads[i], NULL);
        else if (starts(arguments[1], "processes"))
            wait(NULL);
    }
    return 0;
}
