/*
 * Calls from where a library cannot expect to be set up, or to be free to call libc. This program
 * replaces malloc and clock_gettime with versions that take a mutex, as real ones do.
 */
#include "programs/harness/objects.h"

#include <execinfo.h>
#include <limits.h>

/* glibc's allocator, by the names that it keeps for wrappers. */
extern void *libc_malloc(size_t size) __asm__("__libc_malloc");
extern void *libc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
extern void *libc_realloc(void *block, size_t size) __asm__("__libc_realloc");
extern void libc_free(void *block) __asm__("__libc_free");

static pthread_mutex_t heap_lock = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static _Thread_local int heap_calls;

/* Inside malloc, a call that came back to it would fail here with EDEADLK. */
static void enter_heap(void)
{
    static pthread_mutex_t forwarded;
    static bool ready;
    const int saved_errno = errno;

    heap_calls++;
    OK(pthread_mutex_lock(&heap_lock));
    if (!ready)
        make_mutex(&forwarded, SHARED);
    ready = true;
    EQUAL(mutex_lock(&forwarded), 0);
    errno = saved_errno;
}

static void *leave_heap(void *block)
{
    EQUAL(pthread_mutex_unlock(&heap_lock), 0);
    return block;
}

void *malloc(size_t size)
{
    enter_heap();
    return leave_heap(libc_malloc(size));
}

void *calloc(size_t count, size_t size)
{
    enter_heap();
    return leave_heap(libc_calloc(count, size));
}

void *realloc(void *block, size_t size)
{
    enter_heap();
    return leave_heap(libc_realloc(block, size));
}

void free(void *block)
{
    enter_heap();
    libc_free(block);
    leave_heap(NULL);
}

static pthread_mutex_t clock_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic enum {
    TRUE_CLOCK,
    LOCKING_CLOCK,
    FROZEN_CLOCK
} clock_mode;

int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (clock_mode == FROZEN_CLOCK) {
        *time = (struct timespec){1, 0};
        return 0;
    }
    if (clock_mode == TRUE_CLOCK)
        return (int)syscall(SYS_clock_gettime, clock, time);
    EQUAL(pthread_mutex_lock(&clock_lock), 0);

    const int result = (int)syscall(SYS_clock_gettime, clock, time);

    EQUAL(pthread_mutex_unlock(&clock_lock), 0);
    return result;
}

static struct monitor monitor = {.tokens = 1};
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

/* Sleeps while it holds each lock, so that others have to wait. */
static int use_shared_locks(void *unused)
{
    (void)unused;
    for (int round = 0; round < 10; round++) {
        OK(pthread_mutex_lock(&mutex));
        usleep(50);
        OK(pthread_mutex_unlock(&mutex));
        (void)mutex_lock_soon(&mutex);
        EQUAL(take_token(&monitor), 0);
        usleep(50);
        EQUAL(give_token(&monitor), 0);
        for (int reads = 0; reads < 200; reads++)
            EQUAL(read_lock(&rwlock), 0);
        OK(pthread_rwlock_wrlock(&rwlock));
        usleep(50);
        OK(pthread_rwlock_unlock(&rwlock));
    }
    return 0;
}

static void use_own_locks(void)
{
    const struct timespec past = {0, 0};
    pthread_mutex_t own_mutex;
    pthread_cond_t own_cond;
    pthread_rwlock_t own_rwlock;

    for (int attributes = 0; attributes <= SHARED; attributes += SHARED) {
        make_mutex(&own_mutex, attributes | PTHREAD_MUTEX_RECURSIVE);
        make_cond(&own_cond, attributes);
        make_rwlock(&own_rwlock, attributes);
        OK(pthread_mutex_lock(&own_mutex));
        EQUAL(own_mutex.__data.__owner, current_tid());
        RETURNS(pthread_cond_timedwait(&own_cond, &own_mutex, &past), ETIMEDOUT);
        OK(pthread_mutex_unlock(&own_mutex));
        EQUAL(read_lock(&own_rwlock), 0);
        EQUAL(write_lock(&own_rwlock), 0);
        OK(pthread_rwlock_destroy(&own_rwlock));
        OK(pthread_cond_destroy(&own_cond));
        OK(pthread_mutex_destroy(&own_mutex));
    }
}

static int use_locks_counting_allocations(void *unused)
{
    const int before = heap_calls;

    use_own_locks();
    EQUAL(use_shared_locks(unused), 0);
    return heap_calls - before;
}

static void nothing_allocates(void)
{
    EQUAL(use_locks_counting_allocations(NULL), 0);
    together(3, use_locks_counting_allocations, NULL);
}

static int allocate(void *unused)
{
    (void)unused;
    while (time_remains()) {
        void *volatile block = malloc(64);

        free(block);
    }
    return 0;
}

static void from_inside_malloc(void)
{
    together(4, allocate, NULL);
}

static struct actor *early_waiter;

/* glibc passes these functions the program's arguments. */
static void run_early(int argc, char **argv)
{
    if (argc < 2 || strcmp(argv[1], "reentry/before_constructors") != 0)
        return;
    EQUAL(use_locks_counting_allocations(NULL), 0);
    OK(pthread_mutex_lock(&mutex));
    early_waiter = start(mutex_lock, &mutex);
    usleep(5000);
}

BEFORE_CONSTRUCTORS(run_early);

/* The waiter began to wait before the shim's constructor ran. */
static void before_constructors(void)
{
    EXPECT(early_waiter != NULL);
    EQUAL(mutex.__data.__owner, current_tid());
    OK(pthread_mutex_unlock(&mutex));
    EQUAL(finish(early_waiter), 0);
}

static pthread_key_t key;
static _Atomic int last_rounds;

/* Asks to be called again until libc gives up, by when every other key has been destroyed. */
static void destroy_late(void *value)
{
    static _Thread_local int rounds;

    if (++rounds < PTHREAD_DESTRUCTOR_ITERATIONS) {
        OK(pthread_setspecific(key, value));
        return;
    }
    EQUAL(use_locks_counting_allocations(NULL), 0);
    last_rounds++;
}

static int set_key(void *value)
{
    EQUAL(use_shared_locks(NULL), 0);
    return pthread_setspecific(key, value);
}

static void after_key_destructors(void)
{
    OK(pthread_key_create(&key, destroy_late));
    together(3, set_key, &key);
    EQUAL(last_rounds, 3);
}

static int read_clock(void *unused)
{
    while (time_remains())
        continue;
    return use_shared_locks(unused);
}

static void clock_that_takes_a_mutex(void)
{
    clock_mode = LOCKING_CLOCK;
    together(4, read_clock, NULL);
}

static void clock_that_stands_still(void)
{
    clock_mode = FROZEN_CLOCK;
    together(4, use_shared_locks, NULL);
}

static int take_backtraces(void *unused)
{
    void *frames[8];

    (void)unused;
    do
        EXPECT(backtrace(frames, COUNT_OF(frames)) > 1);
    while (time_remains());
    return 0;
}

/* libgcc takes a mutex for each frame once a compiler has registered code at run time. */
static void from_the_unwinder(void)
{
    extern void register_frame(void *) __asm__("__register_frame");
    /* A table of one entry, which describes no code. */
    static uint32_t table[] = {12, 0, 0x78010001, 16, 0};

    register_frame(table);
    together(4, take_backtraces, NULL);
}

struct wide {
    int64_t words[4];
};

static _Atomic struct wide wide;
static _Atomic int64_t total;

static int add_to_every_word(void *unused)
{
    (void)unused;
    for (; time_remains(); total++) {
        struct wide before = wide;
        struct wide after;

        do {
            EQUAL(before.words[3], before.words[0]);
            for (size_t i = 0; i < COUNT_OF(after.words); i++)
                after.words[i] = before.words[i] + 1;
        } while (!atomic_compare_exchange_weak(&wide, &before, after));
    }
    return 0;
}

/* libatomic guards objects that are too large for the processor with a table of mutexes. */
static void from_libatomic(void)
{
    EXPECT(!atomic_is_lock_free(&wide));
    together(4, add_to_every_word, NULL);

    const struct wide last = wide;

    EQUAL(last.words[0], total);
}

static const struct scenario scenarios[] = {
    SCENARIO(nothing_allocates),
    SCENARIO(from_inside_malloc),
    SCENARIO(before_constructors),
    SCENARIO(after_key_destructors),
    SCENARIO(clock_that_takes_a_mutex),
    SCENARIO(clock_that_stands_still),
    SCENARIO(from_the_unwinder),
    SCENARIO(from_libatomic),
    {NULL, NULL},
};

const struct topic topics[] = {{"reentry", scenarios}, {NULL, NULL}};
