/* A seccomp filter that allows the plain futex operations and little else. */
#include "programs/harness/objects.h"

#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <sys/prctl.h>

#define LOAD(offset) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset)
#define ALLOW(value)                                                                               \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, 1), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define LOW_HALF (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0)

static void report(int signal_number, siginfo_t *information, void *context)
{
    const int forbidden_system_call = information->si_syscall;

    (void)signal_number;
    (void)context;
    EQUAL(forbidden_system_call, -1);
}

/* For the calling thread only. write and exit_group are for the report. */
static void enter_sandbox(void)
{
    static struct sock_filter rules[] = {
        LOAD(offsetof(struct seccomp_data, nr)),
        ALLOW(SYS_clock_gettime),
        ALLOW(SYS_restart_syscall),
        ALLOW(SYS_rt_sigprocmask),
        ALLOW(SYS_write),
        ALLOW(SYS_exit_group),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_futex, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
        LOAD(offsetof(struct seccomp_data, args[1]) + LOW_HALF),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, (uint32_t)FUTEX_CMD_MASK),
        ALLOW(FUTEX_WAIT),
        ALLOW(FUTEX_WAKE),
        ALLOW(FUTEX_WAIT_BITSET),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
    };
    const struct sock_fprog filter = {COUNT_OF(rules), rules};
    const struct sigaction action = {.sa_sigaction = report, .sa_flags = SA_SIGINFO};

    EQUAL(sigaction(SIGSYS, &action, NULL), 0);
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0)
        skip("seccomp filters are not available");
}

static void nap(long nanoseconds)
{
    const struct timespec span = {0, nanoseconds};
    uint32_t word = 0;

    syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, &span);
}

static _Atomic int finished;

static int use_everything(void *unused)
{
    static struct monitor monitor = {.tokens = 1};
    static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
    pthread_cond_t cond;

    (void)unused;
    enter_sandbox();
    for (int round = 0; round < 20 || time_remains(); round++) {
        const struct timespec deadline = deadline_in(CLOCK_REALTIME, 50);

        OK(pthread_mutex_lock(&mutex));
        nap(round % 16 == 0 ? 1500000 : 0);
        OK(pthread_cond_init(&cond, NULL));
        RETURNS(pthread_cond_timedwait(&cond, &mutex, &deadline), ETIMEDOUT);
        OK(pthread_cond_destroy(&cond));
        OK(pthread_mutex_unlock(&mutex));
        (void)mutex_lock_soon(&mutex);
        EQUAL(take_token(&monitor), 0);
        nap(0);
        EQUAL(give_token(&monitor), 0);
        for (int reads = 0; reads < 200; reads++)
            EQUAL(read_lock(&rwlock), 0);
        OK((round % 2 == 0 ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&rwlock));
        nap(50000);
        OK(pthread_rwlock_unlock(&rwlock));
        (void)write_lock_soon(&rwlock);
    }
    /* A thread's exit makes calls that the filter forbids. */
    for (finished++;;)
        nap(999999999);
    return 0;
}

static void plain_futex_is_enough(void)
{
    for (int i = 0; i < 4; i++)
        start(use_everything, NULL);
    WAIT_UNTIL(finished == 4);
}

static void first_call_may_come_inside_it(void)
{
    pthread_mutex_t mutex;

    enter_sandbox();
    make_mutex(&mutex, PTHREAD_MUTEX_ERRORCHECK);
    EQUAL(mutex_lock(&mutex), 0);
    make_mutex(&mutex, SHARED);
    EQUAL(mutex_lock(&mutex), 0);
    _exit(EXIT_SUCCESS);
}

const struct scenario sandbox_scenarios[] = {
    SCENARIO(plain_futex_is_enough),
    SCENARIO(first_call_may_come_inside_it),
    {NULL, NULL},
};
