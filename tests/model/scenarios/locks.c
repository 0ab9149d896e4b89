/* The same scenarios for every lock. */
#include "scenario.h"

struct kind {
    const char *name;
    size_t size;
    void (*lock)(void *);
    bool (*try_lock)(void *);
    int (*lock_until)(void *, clockid_t, const struct timespec *);
    void (*unlock)(void *);
    /* What a waiter does once it is in line. A lock that only spins gets no patience. */
    enum model_activity waiting;
    bool is_fifo;
};

#define CALLS(lock)                                                                                \
#lock, sizeof(conclock_##lock##_t), (void (*)(void *))conclock_##lock##_lock,                  \
        (bool (*)(void *))conclock_##lock##_try_lock,                                              \
        (int (*)(void *, clockid_t, const struct timespec *))conclock_##lock##_lock_until,         \
        (void (*)(void *))conclock_##lock##_unlock

static void lock_mutex(void *mutex)
{
    EXPECT(conclock_mutex_lock(mutex) == 0, "result: lock failed");
}

static bool try_mutex(void *mutex)
{
    return conclock_mutex_trylock(mutex) == 0;
}

static int lock_mutex_until(void *mutex, clockid_t clock, const struct timespec *deadline)
{
    return conclock_mutex_clocklock(mutex, clock, deadline);
}

static void unlock_mutex(void *mutex)
{
    EXPECT(conclock_mutex_unlock(mutex) == 0, "result: unlock failed");
}

static const struct kind kinds[] = {
    {CALLS(tas), MODEL_SPINNING, false},
    {CALLS(cas), MODEL_SPINNING, false},
    {CALLS(llsc), MODEL_SPINNING, false},
    {CALLS(yield), MODEL_SPINNING, false},
    {CALLS(ticket), MODEL_SPINNING, true},
    {CALLS(mcs), MODEL_SPINNING, true},
    {CALLS(qlock), MODEL_SLEEPING, true},
    {CALLS(twophase), MODEL_SLEEPING, false},
    {"mutex", sizeof(conclock_mutex_t), lock_mutex, try_mutex, lock_mutex_until, unlock_mutex,
     MODEL_SLEEPING, false},
};

static const struct kind *kind;
static void *lock;
/* Plain, so that a second holder or a missing order shows as a race. */
static int entries;
static GHOST int holder;

static void begin(const void *argument)
{
    kind = argument;
    lock = calloc(1, kind->size);
}

static void end(void)
{
    model_join();
    EXPECT(kind->try_lock(lock), "result: the lock is not free in the end");
}

static void hold_and_unlock(void)
{
    EXPECT(holder == 0, "exclusion: T%d and T%d both hold the lock", holder - 1, model_self());
    holder = model_self() + 1;
    entries++;
    model_step();
    holder = 0;
    kind->unlock(lock);
}

static void lock_once(void)
{
    kind->lock(lock);
    hold_and_unlock();
}

static void lock_twice(void)
{
    lock_once();
    lock_once();
}

static void try_once(void)
{
    if (kind->try_lock(lock))
        hold_and_unlock();
}

static void lock_in_time(void)
{
    const struct timespec deadline = time_in(SOON);

    if (in_time(kind->lock_until(lock, CLOCK_MONOTONIC, &deadline), &deadline))
        hold_and_unlock();
}

/* Starts two threads while it holds the lock, so that they may wait without a disturbance. */
static void hold_against(void (*one)(void), void (*other)(void))
{
    kind->lock(lock);
    spawn(one);
    spawn(other);
    model_yield();
    hold_and_unlock();
}

static void two_take_turns(const void *argument)
{
    begin(argument);
    spawn(lock_twice);
    lock_twice();
    end();
}

static void holder_barges_back(const void *argument)
{
    begin(argument);
    hold_against(lock_once, lock_once);
    lock_once();
    end();
}

static void try_meets_waiter(const void *argument)
{
    begin(argument);
    hold_against(lock_once, try_once);
    end();
}

static void timeout_strands_nobody(const void *argument)
{
    begin(argument);
    hold_against(lock_in_time, lock_once);
    end();
}

static void drop_reference(void)
{
    kind->lock(lock);

    const bool is_last = ++entries == 3;

    model_yield();
    kind->unlock(lock);
    if (is_last)
        free(lock);
}

static void last_holder_frees(const void *argument)
{
    begin(argument);
    spawn(drop_reference);
    spawn(drop_reference);
    drop_reference();
    model_join();
}

static void child_forgets_waiters(const void *argument)
{
    begin(argument);
    kind->lock(lock);
    spawn(lock_once);
    model_yield();
    become_child();
    spawn(lock_once);
    model_yield();
    hold_and_unlock();
    lock_once();
    end();
}

static void enter_in_turn(const void *turn)
{
    kind->lock(lock);
    EXPECT(entries == (int)(uintptr_t)turn, "order: T%d entered out of turn", model_self());
    hold_and_unlock();
}

static void first_come_first_served(const void *argument)
{
    begin(argument);
    kind->lock(lock);
    for (uintptr_t turn = 1; turn <= 2; turn++) {
        const int waiter = model_spawn(enter_in_turn, number_as_pointer(turn));

        AWAIT(model_activity(waiter) == kind->waiting);
    }
    hold_and_unlock();
    enter_in_turn(number_as_pointer(3));
    end();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    static const struct {
        const char *name;
        void (*body)(const void *);
        int bound;
    } shapes[] = {
        {"pair", two_take_turns, 3},          {"barge", holder_barges_back, 2},
        {"try", try_meets_waiter, 2},         {"deadline", timeout_strands_nobody, 2},
        {"free", last_holder_frees, 2},       {"fork", child_forgets_waiters, 2},
        {"fifo", first_come_first_served, 2},
    };

    for (const struct kind *each = kinds; each < kinds + LENGTH(kinds); each++) {
        const bool spins = each->waiting == MODEL_SPINNING;

        for (size_t i = 0; i < LENGTH(shapes) - !each->is_fifo; i++)
            model_register(&(struct scenario){each->name, shapes[i].name, shapes[i].body, each,
                                              shapes[i].bound + spins, spins ? 2 : 0});
    }
}
