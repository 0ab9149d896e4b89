/* Small things that the suites for the locks and for sem, barrier and once all need. */
#ifndef TESTS_LOCK_RIG_H
#define TESTS_LOCK_RIG_H

#include "support/caller.h"
#include "support/suite.h"
#include "wait/waitq.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/wait.h>

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

/*
 * ThreadSanitizer holds signals back until its next interceptor, cannot resume a faulting atomic,
 * and allows no new thread in the child of a threaded process.
 */
#if defined(__SANITIZE_THREAD__) || __has_feature(thread_sanitizer)
#define UNDER_TSAN 1
#else
#define UNDER_TSAN 0
#endif

#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#define UNDER_ASAN 1
#else
#define UNDER_ASAN 0
#endif

#if UNDER_ASAN
/* Cancellation leaves the stack poisoned, and the sanitizer trips on that as it ends the thread. */
__attribute__((weak)) const char *__asan_default_options(void)
{
    return "use_sigaltstack=0";
}
#endif

/*
 * Only glibc tells a frame that longjmp is leaving it. It goes by the addresses of locals, which
 * AddressSanitizer moves off the stack.
 */
#ifdef __GLIBC__
#define SEES_LONGJMP (!UNDER_TSAN && !UNDER_ASAN)
#else
#define SEES_LONGJMP 0
#endif

#define AN_HOUR (INT64_C(3600) * 1000 * 1000)

/* ck_assert() writes to a file even when it holds. This is for threads, children and hot loops. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

static inline int64_t microseconds_on(clockid_t clock)
{
    struct timespec now;

    REQUIRE(clock_gettime(clock, &now) == 0);
    return now.tv_sec * INT64_C(1000000) + now.tv_nsec / 1000;
}

/* Bounds a stress loop by a count and by a time, since a busy machine can make it crawl. */
struct budget {
    int rounds_left;
    int64_t end;
};

static inline struct budget budget_of(int rounds)
{
    return (struct budget){rounds, 0};
}

/* The time starts with the first round, so there always is one. */
static inline bool spend(struct budget *budget)
{
    const int64_t now = microseconds_on(CLOCK_MONOTONIC);

    if (budget->end == 0)
        budget->end = now + 40000;
    return budget->rounds_left-- > 0 && now < budget->end;
}

/* Runs up to 16 threads to their end. Each is given its index. */
static inline void run_threads(int count, void *(*routine)(void *))
{
    pthread_t threads[16];

    for (intptr_t i = 0; i < count; i++)
        threads[i] = start_thread(routine, (void *)i);
    for (int i = 0; i < count; i++)
        join_thread(threads[i]);
}

/*
 * Returns once the call sleeps in the wait queue that `object` begins with. Sleep alone does not
 * show that: under an emulator a thread also sleeps on the emulator's own locks.
 */
static inline void start_queued_call(struct caller *caller, int (*call)(void), const void *object)
{
    const struct waitq *queue = object;
    const struct waiter *before = queue->newest;

    start_call(caller, call);
    WAIT_UNTIL(queue->newest != before && thread_sleeps(caller->tid));
}

static inline void busy_for(int64_t microseconds)
{
    const int64_t end = microseconds_on(CLOCK_MONOTONIC) + microseconds;

    while (microseconds_on(CLOCK_MONOTONIC) < end)
        continue;
}

/* A zeroed page, so that an access after unmap_page() is a crash. */
static inline void *map_page(void)
{
    void *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    REQUIRE(page != MAP_FAILED);
    return page;
}

static inline void unmap_page(void *page)
{
    REQUIRE(munmap(page, 1) == 0);
}

/* The boundary between two zeroed pages. An object laid across it can be made read-only in part. */
static inline char *map_page_boundary(void)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    REQUIRE(pages != MAP_FAILED);
    return pages + page;
}

/* Of the page that `address` is on. Catching the next write stops a thread at a known step. */
static inline void allow_writes(void *address, bool allowed)
{
    char *page = (char *)address - (uintptr_t)address % (uintptr_t)sysconf(_SC_PAGESIZE);

    REQUIRE(mprotect(page, 1, PROT_READ | (allowed ? PROT_WRITE : 0)) == 0);
}

static inline void on_signal(int number, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler};

    REQUIRE(sigaction(number, &action, NULL) == 0);
}

static inline bool succeeds_in_child(void (*routine)(void))
{
    const pid_t child = fork();
    int status = -1;

    if (child == 0) {
        routine();
        _exit(0);
    }
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

#endif
