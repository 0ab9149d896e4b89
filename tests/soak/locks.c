/* The library's locks, through the table that the lock suite uses. */
#include "lock/kinds.h"
#include "soak/soak.h"

static const unsigned sleeping = SLEEPS;
static const unsigned spinning = 0;

static const struct kind *kind;
static any_lock_t lock;

/* The kinds take turns. */
static void begin(const void *variant, unsigned workers)
{
    static int last_row[2];
    const unsigned wanted = *(const unsigned *)variant;
    int *row = &last_row[wanted == SLEEPS];

    (void)workers;
    do {
        *row = (*row + 1) % kind_count;
        kind = &kinds[*row];
    } while ((kind->promises & SLEEPS) != wanted);
    board->workload = kind->name;
    memset(&lock, 0, sizeof lock);
}

static void hold(void)
{
    WATCHED(kind->lock(&lock));
}

static void release(void)
{
    WATCHED(kind->unlock(&lock));
}

static bool attempt(void)
{
    const unsigned choice = choose(8);

    if (choice == 0)
        return WATCHED(kind->try_lock(&lock));
    if (choice == 1) {
        const clockid_t clock = choose_clock();
        const struct timespec deadline = choose_deadline(clock);

        return took(WATCHED(kind->lock_until(&lock, clock, &deadline)), ETIMEDOUT);
    }
    hold();
    return true;
}

static void step(unsigned worker)
{
    (void)worker;
    if (attempt()) {
        section_write();
        release();
    }
}

static void end(void)
{
    EXPECT(kind->try_lock(&lock));
    release();
}

const struct workload lock_workloads[] = {
    {"sleeping", &sleeping, begin, step, end, hold, release},
    {"spinning", &spinning, begin, step, end, hold, release, .max_workers = 4},
    {NULL},
};
