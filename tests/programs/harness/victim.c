#include "programs/harness/victim.h"

#include "programs/harness/objects.h"

#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <ucontext.h>

/* A spinning waiter has no last instruction. */
#define MOST_STEPS 3000
/* Generous guesses at the cost of a step, and at the steps before a waiter sleeps. */
#define STEP_MICROSECONDS INT64_C(30)
#define STEPS_TO_SLEEP 1000
/* A prime above MOST_STEPS, so that its multiples visit every step. */
#define STRIDE 7919

static struct {
    struct actor *actor;
    int (*operation)(void *);
    void (*handler)(void);
    sigjmp_buf exit;
    sem_t resumed;
    _Atomic bool started;
    _Atomic bool interrupted;
    _Atomic uint32_t steps;
    uint32_t target;
} victim;

static void interrupt(void)
{
    const int saved_errno = errno;

    if (!atomic_exchange(&victim.interrupted, true))
        victim.handler();
    errno = saved_errno;
}

static void on_signal(int signal_number)
{
    (void)signal_number;
    interrupt();
}

#ifdef __x86_64__
#define TRAP_FLAG 0x100
#define SIGNAL_BIT(number) (UINT64_C(1) << ((number)-1))

/* The kernel kills a thread that traps with SIGTRAP blocked, so changes of mask are done here. */
static void emulate_sigprocmask(ucontext_t *context)
{
    greg_t *registers = context->uc_mcontext.gregs;
    const void *next = (const void *)registers[REG_RIP];
    const uint64_t *wanted = (const uint64_t *)registers[REG_RSI];
    uint64_t *previous = (uint64_t *)registers[REG_RDX];
    uint64_t *mask = (uint64_t *)&context->uc_sigmask;

    if (registers[REG_RAX] != SYS_rt_sigprocmask || registers[REG_RDI] != SIG_SETMASK ||
        wanted == NULL || memcmp(next, "\x0f\x05", 2) != 0)
        return;
    if (previous != NULL)
        *previous = *mask;
    *mask = *wanted & ~SIGNAL_BIT(SIGTRAP);
    registers[REG_RAX] = 0;
    registers[REG_RIP] += 2;
}

static void on_step(int signal_number, siginfo_t *information, void *argument)
{
    ucontext_t *context = argument;
    greg_t *flags = &context->uc_mcontext.gregs[REG_EFL];

    (void)signal_number;
    (void)information;
    if (!victim.interrupted &&
        (victim.steps++ < victim.target || sigismember(&context->uc_sigmask, SIGUSR1))) {
        *flags |= TRAP_FLAG;
        emulate_sigprocmask(context);
    } else {
        *flags &= ~TRAP_FLAG;
        interrupt();
    }
}

static void begin_stepping(void)
{
    struct sigaction action = {.sa_sigaction = on_step, .sa_flags = SA_SIGINFO};

    sigaddset(&action.sa_mask, SIGUSR1);
    EQUAL(sigaction(SIGTRAP, &action, NULL), 0);
    /* Not raise(), whose own change of mask would be stepped through. */
    syscall(SYS_tgkill, getpid(), current_tid(), SIGTRAP);
}
#else
static void begin_stepping(void)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGUSR1};
    const struct itimerspec delay = {.it_value = {0, 1 + 10 * (long)victim.target}};
    timer_t timer = NULL;

    event._sigev_un._tid = current_tid();
    victim.steps = MOST_STEPS;
    EQUAL(timer_create(CLOCK_MONOTONIC, &event, &timer), 0);
    EQUAL(timer_settime(timer, 0, &delay, NULL), 0);
}
#endif

bool next_instruction(void)
{
    static uint32_t rounds;
    static uint32_t length;

    if (rounds++ == 0) {
        victim.target = waiters_spin() ? MOST_STEPS / 10 : MOST_STEPS;
        return true;
    }
    if (length == 0) {
        length = victim.steps + 1;
        victim.target = (uint32_t)deadline_in(CLOCK_MONOTONIC, 0).tv_nsec;
    }
    victim.target = (victim.target + STRIDE) % length;
    /* Several passes, because the path is not quite the same each time. */
    if (rounds > 4 * length || !time_remains())
        return false;
    /* The runner shows the last lines of a scenario that fails. */
    (void)fprintf(stderr, "at instruction %u of %u\n", victim.target, length);
    return true;
}

static int run_victim(void *argument)
{
    if (sigsetjmp(victim.exit, true) != 0) {
        scribble_on_stack();
        return CANCELLED;
    }
    /* Stepping is slow, and a wait whose deadline has passed takes a short cut. */
    patience +=
        STEP_MICROSECONDS * (victim.target < STEPS_TO_SLEEP ? victim.target : STEPS_TO_SLEEP);
    victim.started = true;
    begin_stepping();

    const int result = victim.operation(argument);

    interrupt();
    return result;
}

struct actor *start_victim(int (*operation)(void *), void *argument, void (*handler)(void))
{
    handle(SIGUSR1, on_signal);
    EQUAL(sem_init(&victim.resumed, false, 0), 0);
    victim.operation = operation;
    victim.handler = handler;
    victim.started = false;
    victim.interrupted = false;
    victim.steps = 0;
    victim.actor = start(run_victim, argument);
    return victim.actor;
}

bool await_sleep_or_interruption(void)
{
    WAIT_UNTIL(victim.interrupted || (victim.started && thread_sleeps(victim.actor->tid)));
    return !victim.interrupted;
}

void await_handler(void)
{
    WAIT_UNTIL(victim.interrupted);
}

void await_interruption(void)
{
    if (await_sleep_or_interruption())
        pthread_kill(victim.actor->thread, SIGUSR1);
    await_handler();
}

void stop_here(void)
{
    while (sem_wait(&victim.resumed) != 0)
        continue;
}

void let_run(struct actor *actor)
{
    disturb(actor);
    for (int naps = 0; naps < 3 && !actor->done; naps++)
        usleep(100);
}

void resume_victim(void)
{
    EQUAL(sem_post(&victim.resumed), 0);
}

void jump_out(void)
{
    siglongjmp(victim.exit, 1);
}

void cancel_self(void)
{
    pthread_cancel(pthread_self());
}

int finish_victim(void)
{
    resume_victim();
    return finish(victim.actor);
}
