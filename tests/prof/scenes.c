/* Usage: scenes SCENE [ARGUMENT]... A plain pthread program that waits in known ways. */
#include "prof/contest.h"

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <threads.h>

pthread_mutex_t hot_lock = PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t idle_lock = PTHREAD_MUTEX_INITIALIZER;
pthread_rwlock_t table_lock = PTHREAD_RWLOCK_INITIALIZER;
pthread_cond_t work_ready = PTHREAD_COND_INITIALIZER;
mtx_t c11_lock;
struct {
    char before[64];
    pthread_mutex_t lock;
} server = {"", PTHREAD_MUTEX_INITIALIZER};

static KEPT void read_table(void *lock)
{
    pthread_rwlock_rdlock(lock);
    pthread_rwlock_unlock(lock);
}

static KEPT void write_table(void *lock)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, 1000000000);

    EXPECT(pthread_rwlock_clockwrlock(lock, CLOCK_MONOTONIC, &deadline) == 0);
    pthread_rwlock_unlock(lock);
}

static KEPT void hold_table(int (*take)(pthread_rwlock_t *), void (*routine)(void *))
{
    struct rival rival = {routine, &table_lock};

    take(&table_lock);
    block(&rival, 10);
    pthread_rwlock_unlock(&table_lock);
    join_thread(rival.thread);
}

static KEPT void wait_for_c11(void *lock)
{
    EXPECT(mtx_lock(lock) == thrd_success);
    EXPECT(mtx_unlock(lock) == thrd_success);
}

static KEPT void await_work(void *condition)
{
    pthread_mutex_lock(&idle_lock);
    pthread_cond_wait(condition, &idle_lock);
    pthread_mutex_unlock(&idle_lock);
}

static void every_kind(void)
{
    pthread_mutex_t local = PTHREAD_MUTEX_INITIALIZER;
    struct rival rival = {wait_for_c11, &c11_lock};

    for (int round = 0; round < 3; round++)
        contest(&hot_lock, 20);
    contest(&server.lock, 1);
    contest(&local, 1);
    hold_table(pthread_rwlock_wrlock, read_table);
    hold_table(pthread_rwlock_rdlock, write_table);

    EXPECT(mtx_init(&c11_lock, mtx_plain) == thrd_success && mtx_lock(&c11_lock) == thrd_success);
    block(&rival, 1);
    EXPECT(mtx_unlock(&c11_lock) == thrd_success);
    join_thread(rival.thread);

    rival = (struct rival){await_work, &work_ready};
    block(&rival, 30);
    pthread_cond_signal(&work_ready);
    join_thread(rival.thread);
}

/* Leaves a thread waiting, then dies by a signal, or says that it is ready for one. */
static void hang(int signal)
{
    struct rival rival = {wait_for_mutex, &idle_lock};

    contest(&hot_lock, 1);
    pthread_mutex_lock(&idle_lock);
    block(&rival, 20);
    if (signal != 0)
        EXPECT(raise(signal) == 0);
    EXPECT(write(STDOUT_FILENO, "ready\n", 6) == 6);
    pause();
}

static void fork_and_exec(char *self)
{
    contest(&hot_lock, 1);
    if (fork() == 0) {
        contest(&hot_lock, 1);
        for (int descriptor = 0; descriptor < 1024; descriptor++)
            close(descriptor);
        execl(self, self, "server", NULL);
    }
    wait(NULL);
}

/* Each is loaded where the last one was, and is first used from another directory. */
static void use_plugins(char **paths)
{
    char *home = getcwd(NULL, 0);

    for (; *paths != NULL; paths++) {
        void *plugin = dlopen(*paths, RTLD_NOW);

        EXPECT(plugin != NULL && chdir("/") == 0);
        ((void (*)(void))dlsym(plugin, "plugin_run"))();
        EXPECT(dlclose(plugin) == 0 && chdir(home) == 0);
    }
    free(home);
}

/* A lock that its own holder waits for, until a deadline that has passed, is a wait of no length.
 */
static void wait_for_many(size_t count)
{
    pthread_mutex_t *locks = calloc(count, sizeof(pthread_mutex_t));

    for (size_t index = 0; index < count; index++) {
        pthread_mutex_lock(&locks[index]);
        EXPECT(pthread_mutex_timedlock(&locks[index], &(struct timespec){-1, 0}) == ETIMEDOUT);
    }
    free(locks);
}

/* Writes over one word in `stride` of the recording, and goes on. */
static void scribble(size_t stride)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[512] = "";
    char *rest = NULL;

    wait_for_many(100);
    while (strstr(line, "/SYSV") == NULL)
        EXPECT(fgets(line, sizeof line, maps) != NULL);
    EXPECT(fclose(maps) == 0);

    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    uint32_t *words = (uint32_t *)strtoul(line, &rest, 16);
    const size_t count = (strtoul(rest + 1, NULL, 16) - (uintptr_t)words) / sizeof *words;

    for (size_t index = 0; index < count; index += stride)
        words[index] = (uint32_t)(index + 1) * 2654435761U >> index % 32;
    wait_for_many(100);
    contest(&hot_lock, 1);
}

int main(int count, char **arguments)
{
    const char *scene = count > 1 ? arguments[1] : "";
    const size_t number = count > 2 ? strtoul(arguments[2], NULL, 10) : 0;

    if (strcmp(scene, "kinds") == 0)
        every_kind();
    else if (strcmp(scene, "server") == 0)
        contest(&server.lock, 1);
    else if (strcmp(scene, "hang") == 0)
        hang((int)number);
    else if (strcmp(scene, "fork") == 0)
        fork_and_exec(arguments[0]);
    else if (strcmp(scene, "plugins") == 0)
        use_plugins(arguments + 2);
    else if (strcmp(scene, "many") == 0)
        wait_for_many(number);
    else if (strcmp(scene, "scribble") == 0)
        scribble(number);
    else
        return 2;
    NO_TAIL_CALL();
    return 0;
}
