/* One round: a crew of workers, and a main thread that disturbs them. */
#include "soak/soak.h"

#include <limits.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

enum {
    MAX_STEPS = 4096,
    MAX_DISTURBANCES = 24,
    /* No call may change errno. */
    ERRNO_MARK = 12345,
};

struct worker {
    pthread_t thread;
    unsigned index;
    unsigned seed;
};

static const struct workload *current;
static struct worker crew[MAX_WORKERS];
static _Atomic bool over;
static cpu_set_t usable_cpus;

_Thread_local struct slot *own_slot;

void fail(const char *what)
{
    fprintf(stderr, "soak: %s, in thread %d\n", what, (int)current_tid());
    abort();
}

bool round_is_over(void)
{
    return atomic_load_explicit(&over, memory_order_relaxed);
}

static void take_slot(unsigned index)
{
    own_slot = &board->slots[index];
    note_call("starting");
    own_slot->tid = current_tid();
}

static void leave_slot(void *unused)
{
    (void)unused;
    own_slot->tid = 0;
}

static void *work(void *argument)
{
    const struct worker *worker = argument;

    seed_thread(worker->seed);
    take_slot(worker->index);
    pthread_cleanup_push(leave_slot, NULL);
    for (unsigned steps = 1 + choose(MAX_STEPS); steps > 0; steps--) {
        errno = ERRNO_MARK;
        current->step(worker->index);
        EXPECT(errno == ERRNO_MARK);
        if (round_is_over())
            break;
        pthread_testcancel();
        dawdle();
    }
    pthread_cleanup_pop(1);
    return NULL;
}

static void start_worker(unsigned index)
{
    crew[index] = (struct worker){.index = index, .seed = choose(UINT_MAX)};
    SUCCEED(pthread_create(&crew[index].thread, NULL, work, &crew[index]));
}

/* Like a garbage collector's handler, it stops the thread anywhere and uses a lock of its own. */
static void on_signal(int number)
{
    const int saved = errno;
    int type;

    /* The signal may have come during a sleep that is open to cancellation. */
    pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &type);
    lock_in_handler();
    if (number == SIGUSR2)
        nap(700);
    board->signals++;
    errno = saved;
    pthread_setcanceltype(type, NULL);
}

static void replace_worker(unsigned index)
{
    void *result;

    pthread_cancel(crew[index].thread);
    SUCCEED(pthread_join(crew[index].thread, &result));
    board->cancellations += result == PTHREAD_CANCELED;
    start_worker(index);
}

/* To one CPU, or back to all. */
static void move_worker(unsigned index)
{
    const pid_t tid = board->slots[index].tid;
    cpu_set_t set = usable_cpus;

    if (choose(3) != 0) {
        const unsigned chosen = choose((unsigned)CPU_COUNT(&set));

        for (unsigned cpu = 0, seen = 0; cpu < CPU_SETSIZE; cpu++) {
            if (CPU_ISSET(cpu, &set) && seen++ != chosen)
                CPU_CLR(cpu, &set);
        }
    }
    /* This fails if the thread has just ended. */
    if (tid != 0)
        sched_setaffinity(tid, sizeof set, &set);
}

/* The child inherits a held object whose waiters do not exist there. */
static void fork_while_holding(void)
{
    int status;

    current->hold();
    nap(choose(200));
    const pid_t child = WATCHED(fork());

    EXPECT(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        current->release();
        current->hold();
        current->release();
        _exit(0);
    }
    current->release();
    EXPECT(WATCHED(waitpid(child, &status, 0)) == child && status == 0);
    board->forks++;
}

static void disturb(unsigned index)
{
    const unsigned choice = choose(32);

    if (choice < 12)
        pthread_kill(crew[index].thread, choice < 9 ? SIGUSR1 : SIGUSR2);
    else if (choice < 20 && !current->fixed_crew)
        replace_worker(index);
    else if (choice >= 20 && choice < 24)
        move_worker(index);
    else if (choice == 24 && current->hold != NULL)
        fork_while_holding();
}

void prepare_rounds(void)
{
    /* Without SA_RESTART, so that sleeps are interrupted. */
    struct sigaction action = {.sa_handler = on_signal};

    take_slot(MAX_WORKERS);
    sigfillset(&action.sa_mask);
    SUCCEED(sigaction(SIGUSR1, &action, NULL));
    SUCCEED(sigaction(SIGUSR2, &action, NULL));
    SUCCEED(sched_getaffinity(0, sizeof usable_cpus, &usable_cpus));
}

void run_round(const struct workload *workload)
{
    const unsigned most = workload->max_workers != 0 ? workload->max_workers : MAX_WORKERS;
    const unsigned workers = 2 + choose(most - 1);

    current = workload;
    over = false;
    board->workload = workload->name;
    section_reset();
    workload->begin(workload->variant, workers);

    for (unsigned index = 0; index < workers; index++)
        start_worker(index);
    for (unsigned left = 1 + choose(MAX_DISTURBANCES); left > 0; left--) {
        if (!board->calm)
            disturb(choose(workers));
        WATCHED(nap(choose(300)));
    }
    over = true;
    for (unsigned index = 0; index < workers; index++)
        SUCCEED(pthread_join(crew[index].thread, NULL));

    workload->end();
    section_verify();
    board->rounds++;
}
