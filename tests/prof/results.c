/* Calls that a recorder could get wrong by trying first, allocating, or missing a way out. */
#include "prof/contest.h"

#include <dlfcn.h>
#include <errno.h>
#include <sys/mman.h>
#include <threads.h>

#define HEAP_SIZE ((size_t)64 << 20)

/* A recorder that allocated while this is contended would wait for itself. */
pthread_mutex_t heap_lock = PTHREAD_MUTEX_INITIALIZER;

void *malloc(size_t size)
{
    static char *heap;
    static size_t used;

    pthread_mutex_lock(&heap_lock);
    if (heap == NULL)
        heap = mmap(NULL, HEAP_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    void *memory = heap + used;

    used += (size + 16) / 16 * 16;
    EXPECT(used < HEAP_SIZE / 2);
    pthread_mutex_unlock(&heap_lock);
    return memory;
}

void *calloc(size_t count, size_t size)
{
    /* Through a pointer, or the compiler may make this a call of calloc. */
    void *(*volatile get)(size_t) = malloc;

    return get(count * size);
}

void *realloc(void *old, size_t size)
{
    void *memory = malloc(size);

    return old != NULL ? memmove(memory, old, size) : memory;
}

void free(void *memory)
{
    (void)memory;
}

static const struct timespec past = {0, 0};
static const struct timespec invalid = {0, -1};

static void init_mutex(pthread_mutex_t *mutex, int type, int robustness)
{
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, type);
    pthread_mutexattr_setrobust(&attributes, robustness);
    EXPECT(pthread_mutex_init(mutex, &attributes) == 0);
}

static void waiting_neither_allocates_nor_sets_errno(void)
{
    pthread_mutex_lock(&heap_lock);
    errno = EDOM;
    EXPECT(pthread_mutex_timedlock(&heap_lock, &past) == ETIMEDOUT && errno == EDOM);
    pthread_mutex_unlock(&heap_lock);
}

static void errors_are_the_same(void)
{
    static pthread_mutex_t checked;
    static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

    init_mutex(&checked, PTHREAD_MUTEX_ERRORCHECK, PTHREAD_MUTEX_STALLED);
    EXPECT(pthread_mutex_clocklock(&checked, CLOCK_THREAD_CPUTIME_ID, &past) == EINVAL);
    EXPECT(pthread_mutex_timedlock(&checked, &invalid) == 0);
    EXPECT(pthread_mutex_lock(&checked) == EDEADLK);
    EXPECT(pthread_mutex_trylock(&checked) == EBUSY);
    EXPECT(pthread_mutex_destroy(&checked) == EBUSY);
    EXPECT(pthread_mutex_unlock(&checked) == 0);
    EXPECT(pthread_mutex_unlock(&checked) == EPERM);

    EXPECT(pthread_rwlock_timedrdlock(&rwlock, &invalid) == EINVAL);
    EXPECT(pthread_rwlock_wrlock(&rwlock) == 0);
    EXPECT(pthread_rwlock_rdlock(&rwlock) == EDEADLK);
    EXPECT(pthread_rwlock_tryrdlock(&rwlock) == EBUSY);
}

static void *take(void *mutex)
{
    pthread_mutex_lock(mutex);
    return NULL;
}

static void a_dead_owner_is_reported(void)
{
    static pthread_mutex_t robust;

    init_mutex(&robust, PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ROBUST);
    join_thread(start_thread(take, &robust));
    EXPECT(pthread_mutex_lock(&robust) == EOWNERDEAD);
    pthread_mutex_unlock(&robust);
    EXPECT(pthread_mutex_lock(&robust) == ENOTRECOVERABLE);
    EXPECT(pthread_mutex_timedlock(&robust, &past) == ENOTRECOVERABLE);
}

static void c11_has_its_own_results(void)
{
    static mtx_t mutex;
    static cnd_t condition;

    EXPECT(mtx_init(&mutex, mtx_timed) == thrd_success && cnd_init(&condition) == thrd_success);
    EXPECT(mtx_trylock(&mutex) == thrd_success);
    EXPECT(mtx_trylock(&mutex) == thrd_busy);
    EXPECT(cnd_timedwait(&condition, &mutex, &past) == thrd_timedout);
    EXPECT(mtx_unlock(&mutex) == thrd_success);
    mtx_destroy(&mutex);
}

pthread_cond_t never = PTHREAD_COND_INITIALIZER;

static void expect_held(void *mutex)
{
    EXPECT(pthread_mutex_unlock(mutex) == 0);
}

static void wait_for_ever(void *mutex)
{
    pthread_mutex_lock(mutex);
    pthread_cleanup_push(expect_held, mutex);
    pthread_cond_wait(&never, mutex);
    pthread_cleanup_pop(false);
}

static void a_condition_wait_can_be_cancelled(void)
{
    static pthread_mutex_t mutex;
    struct rival rival = {wait_for_ever, &mutex};

    init_mutex(&mutex, PTHREAD_MUTEX_ERRORCHECK, PTHREAD_MUTEX_STALLED);
    block(&rival, 0);
    pthread_cancel(rival.thread);
    EXPECT(join_thread(rival.thread) == PTHREAD_CANCELED);
    EXPECT(pthread_mutex_trylock(&mutex) == 0);
}

#if defined(__x86_64__) && defined(__LP64__)
int old_timedwait(void *condition, pthread_mutex_t *mutex, const struct timespec *deadline);
__asm__(".symver old_timedwait, pthread_cond_timedwait@GLIBC_2.2.5");

static void the_old_condition_variable_stays_small(void)
{
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    uint64_t words[8] = {0, 1, 2, 3, 4, 5, 6, 7};

    pthread_mutex_lock(&mutex);
    EXPECT(old_timedwait(words, &mutex, &past) == ETIMEDOUT);
    for (size_t index = 1; index < 8; index++)
        EXPECT(words[index] == index);
    EXPECT(words[0] > 4096);
}
#endif

int main(void)
{
    EXPECT(dlopen("/no/such/library", RTLD_NOW) == NULL);
    waiting_neither_allocates_nor_sets_errno();
    EXPECT(dlerror() != NULL);
    errors_are_the_same();
    a_dead_owner_is_reported();
    c11_has_its_own_results();
    a_condition_wait_can_be_cancelled();
#if defined(__x86_64__) && defined(__LP64__)
    the_old_condition_variable_stays_small();
#endif
    return 0;
}
