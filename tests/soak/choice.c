/* Every random choice. The seed fixes each thread's choices; the kernel still picks the schedule.
 */
#include "soak/soak.h"

static _Thread_local uint64_t state;

void seed_thread(uint64_t seed)
{
    state = seed;
}

/* SplitMix64. */
unsigned choose(unsigned choices)
{
    uint64_t bits = state += UINT64_C(0x9e3779b97f4a7c15);

    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return (unsigned)((bits ^ (bits >> 31)) % choices);
}

clockid_t choose_clock(void)
{
    return choose(2) == 0 ? CLOCK_MONOTONIC : CLOCK_REALTIME;
}

struct timespec choose_deadline(clockid_t clock)
{
    return deadline_in(clock, (int64_t)choose(2U << choose(10)) - 1);
}

void nap(unsigned microseconds)
{
    const int saved = errno;
    const struct timespec span = {microseconds / 1000000, microseconds % 1000000 * 1000L};
    int state_before;

    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state_before);
    nanosleep(&span, NULL);
    pthread_setcancelstate(state_before, NULL);
    errno = saved;
}

void dawdle(void)
{
    const unsigned choice = choose(512);

    if (choice == 0) {
        nap(choose(800));
    } else if (choice == 1) {
        sched_yield();
    } else if (choice < 128) {
        for (volatile unsigned turns = choose(2U << choose(12)); turns > 0; turns--)
            continue;
    }
}
