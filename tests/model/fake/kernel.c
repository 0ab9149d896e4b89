/* System calls and the clock. */
#include "fake.h"
#include "sys/clock.h"

#include <signal.h>
#include <stdarg.h>
#include <sys/syscall.h>

/* How far CLOCK_REALTIME is ahead, so that a time read on the wrong clock is far out. */
#define REALTIME_LEAD (1000000 * SECOND)

enum {
    FUTEX_WAIT = 0,
    FUTEX_WAKE = 1,
    FUTEX_WAIT_BITSET = 9,
    FUTEX_COMMAND = 127,
    FUTEX_ON_REALTIME = 256,
};

long fake_syscall(long number, ...) REPLACES(syscall);

static uint64_t nanoseconds_of(const struct timespec *time)
{
    return (uint64_t)time->tv_sec * SECOND + (uint64_t)time->tv_nsec;
}

struct timespec time_in(uint64_t nanoseconds)
{
    return clock_timespec(model_now() + nanoseconds);
}

bool time_has_come(const struct timespec *time)
{
    return model_now() >= nanoseconds_of(time);
}

int fake_clock_gettime(clockid_t clock, struct timespec *time)
{
    *time = clock_timespec(model_clock() + (clock == CLOCK_REALTIME ? REALTIME_LEAD : 0));
    return 0;
}

static int futex(va_list arguments)
{
    const uint32_t *const word = va_arg(arguments, const uint32_t *);
    const int operation = va_arg(arguments, int);
    const uint32_t value = va_arg(arguments, uint32_t);
    const struct timespec *const timeout = va_arg(arguments, const struct timespec *);
    const int command = operation & FUTEX_COMMAND;

    if (command == FUTEX_WAKE)
        return model_futex_wake(word, value);
    EXPECT(command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET, "futex call %d", command);
    if (timeout == NULL)
        return model_futex_wait(word, value, MODEL_FOR_EVER);

    const uint64_t time = nanoseconds_of(timeout) + (command == FUTEX_WAIT ? model_now() : 0);
    const uint64_t lead = (operation & FUTEX_ON_REALTIME) != 0 ? REALTIME_LEAD : 0;

    return model_futex_wait(word, value, time > lead ? time - lead : 0);
}

static int set_signal_mask(va_list arguments)
{
    const int how = va_arg(arguments, int);
    const uint64_t *const mask = va_arg(arguments, const uint64_t *);
    uint64_t *const previous = va_arg(arguments, uint64_t *);

    EXPECT(how == SIG_SETMASK, "only SIG_SETMASK is modelled");
    model_system_call("sigprocmask");
    if (previous != NULL)
        *previous = signals_are_blocked() ? UINT64_MAX : 0;
    set_signals_blocked(*mask != 0);
    return 0;
}

long fake_syscall(long number, ...)
{
    va_list arguments;
    int error = ENOSYS;

    va_start(arguments, number);
    if (number == SYS_futex)
        error = futex(arguments);
    else if (number == SYS_rt_sigprocmask)
        error = set_signal_mask(arguments);
    va_end(arguments);
    errno = error;
    return error == 0 ? 0 : -1;
}
