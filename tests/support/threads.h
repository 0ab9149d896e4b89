/* Starting threads, making deadlines, and waiting for a state. Plain pthread: no Check. */
#ifndef TESTS_SUPPORT_THREADS_H
#define TESTS_SUPPORT_THREADS_H

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* The test's time limit ends a wait for a state that never comes. */
#define WAIT_UNTIL(condition)                                                                      \
    do {                                                                                           \
        while (!(condition))                                                                       \
            usleep(100);                                                                           \
    } while (0)

static inline pthread_t start_thread(void *(*routine)(void *), void *argument)
{
    pthread_t thread;

    if (pthread_create(&thread, NULL, routine, argument) != 0)
        abort();
    return thread;
}

static inline void *join_thread(pthread_t thread)
{
    void *result = NULL;

    if (pthread_join(thread, &result) != 0)
        abort();
    return result;
}

static inline pid_t current_tid(void)
{
    return (pid_t)syscall(SYS_gettid);
}

/* Whether the kernel has this thread of ours asleep. False for tid 0: "not started yet". */
static inline bool thread_sleeps(pid_t tid)
{
    char path[64];
    char line[512] = "";

    (void)snprintf(path, sizeof path, "/proc/self/task/%d/stat", (int)tid);
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return false;
    const char *name_end = fgets(line, sizeof line, file) != NULL ? strrchr(line, ')') : NULL;
    (void)fclose(file);
    return name_end != NULL && name_end[2] == 'S';
}

static inline struct timespec deadline_in(clockid_t clock, int64_t microseconds)
{
    struct timespec now;

    clock_gettime(clock, &now);
    int64_t total = now.tv_sec * INT64_C(1000000000) + now.tv_nsec + microseconds * 1000;
    now.tv_sec = (time_t)(total / 1000000000);
    now.tv_nsec = (long)(total % 1000000000);
    return now;
}

/* Confines the caller, and the threads that it starts afterwards, to the CPU that it is on. */
static inline void confine_to_one_cpu(void)
{
    cpu_set_t set;

    CPU_ZERO(&set);
    CPU_SET((size_t)sched_getcpu(), &set);
    if (sched_setaffinity(0, sizeof set, &set) != 0)
        abort();
}

#endif
