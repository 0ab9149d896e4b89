/* setpark, park and unpark. */
#include "base/atomic.h"
#include "scenario.h"

static conclock_thread_t sleeper;
static _Atomic bool announced;
static int message;

static void send_message(void)
{
    message = 1;
    conclock_unpark(sleeper);
}

static void only_unpark(void)
{
    conclock_unpark(sleeper);
}

static void permit_carries_writes(void)
{
    sleeper = conclock_self();
    spawn(send_message);
    conclock_park();
    EXPECT(message == 1, "result: park returned without a permit");
    model_join();
}

static void answer_announcement(void)
{
    while (!atom_load(&announced, ACQUIRE))
        model_relax();
    send_message();
}

static void setpark_discards_only_old_permits(void)
{
    sleeper = conclock_self();
    conclock_unpark(sleeper);
    spawn(answer_announcement);
    conclock_setpark();
    atom_store(&announced, true, RELEASE);
    conclock_park();
    EXPECT(message == 1, "result: park took a permit from before setpark");
    model_join();
}

static void announce_and_unpark(void)
{
    atom_store(&announced, true, RELAXED);
    conclock_unpark(sleeper);
}

/* The usual loop: whoever discards a permit must see what it announced. */
static void loop_misses_nothing(void)
{
    sleeper = conclock_self();
    spawn(only_unpark);
    spawn(announce_and_unpark);
    for (conclock_setpark(); !atom_load(&announced, RELAXED); conclock_setpark())
        conclock_park();
    model_join();
}

static void timeout_keeps_the_permit(void)
{
    const struct timespec deadline = time_in(SOON);

    sleeper = conclock_self();
    spawn(send_message);
    if (!in_time(conclock_park_until(CLOCK_MONOTONIC, &deadline), &deadline))
        conclock_park();
    EXPECT(message == 1, "result: park returned without a permit");
    model_join();
    EXPECT(conclock_park_until(CLOCK_MONOTONIC, &deadline) == ETIMEDOUT,
           "result: one permit was taken twice");
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("park", "permit", permit_carries_writes, 6);
    add("park", "setpark", setpark_discards_only_old_permits, 6);
    add("park", "loop", loop_misses_nothing, 5);
    add("park", "deadline", timeout_keeps_the_permit, 6);
}
