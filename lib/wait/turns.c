#include "wait/turns.h"

#include "wait/backoff.h"

/* Nanoseconds. The longest bounds what standing back can add to one wait. */
static const uint32_t turn_spans[] = {0, 1000, 5000, 25000};
#define LENGTHS ((uint32_t)(sizeof turn_spans / sizeof *turn_spans))

/*
 * Only a thread that locks more often than this stands back. Longer would make a thread with real
 * work wait for one that merely polls; shorter would leave out some that gain.
 */
#define HOT_INTERVAL (2 * MICROSECOND)

/* How long each length is timed for. Less is noise; more is time spent on a bad length. */
#define TRIAL_SPAN (150 * MICROSECOND)

/*
 * Between one thread's trials; it doubles, this many times, while they change nothing. Less wastes
 * more on trials; more is slow to follow the program.
 */
#define TRIAL_GAP (2 * MILLISECOND)
#define GAP_DOUBLINGS 3U

/* A point in the calling thread's progress. */
struct mark {
    uint64_t time;
    uint32_t progress;
};

enum phase {
    IDLE,
    TIMING_INCUMBENT,
    TIMING_CHALLENGER,
};

struct trial {
    struct mark start;
    /* Locks in a millisecond. */
    uint32_t incumbent_rate;
    uint8_t phase;
    uint8_t gap_doublings;
    uint8_t incumbent;
    uint8_t challenger;
};

THREAD_LOCAL uint32_t turns_progress;

/* The lock that this thread last had to wait for; only ever compared. And when it got it. */
static THREAD_LOCAL const struct turns *last_lock;
static THREAD_LOCAL struct mark last_begin;
static THREAD_LOCAL struct trial trial;

static uint32_t rate_since(struct mark then, struct mark now)
{
    return (uint32_t)((now.progress - then.progress) * MILLISECOND / (now.time - then.time + 1));
}

static void finish_trial(struct turns *turns, uint32_t challenger_rate)
{
    /* The margin keeps noise from undoing a good choice. */
    if (challenger_rate > trial.incumbent_rate + trial.incumbent_rate / 8) {
        trial.gap_doublings = 0;
        return;
    }
    atom_store(&turns->length, trial.incumbent, RELAXED);
    if (trial.gap_doublings < GAP_DOUBLINGS)
        trial.gap_doublings++;
}

static void advance_trial(struct turns *turns, struct mark now)
{
    const uint64_t elapsed = now.time - trial.start.time;
    const uint8_t length = atom_load(&turns->length, RELAXED);
    /* A phase that overran has timed a preemption or a sleep. */
    const bool overran = elapsed > 2 * TRIAL_SPAN;

    if (elapsed < (trial.phase == IDLE ? TRIAL_GAP << trial.gap_doublings : TRIAL_SPAN))
        return;
    if (trial.phase == TIMING_CHALLENGER) {
        if (length == trial.challenger && overran)
            atom_store(&turns->length, trial.incumbent, RELAXED);
        else if (length == trial.challenger)
            finish_trial(turns, rate_since(trial.start, now));
        trial.phase = IDLE;
    } else if (trial.phase == IDLE || overran || length != trial.incumbent) {
        trial.incumbent = length;
        trial.phase = TIMING_INCUMBENT;
    } else {
        trial.incumbent_rate = rate_since(trial.start, now);
        /* Each of the others in rotation, longest first. */
        do
            trial.challenger = (uint8_t)((trial.challenger + LENGTHS - 1) % LENGTHS);
        while (trial.challenger == length);
        atom_store(&turns->length, trial.challenger, RELAXED);
        trial.phase = TIMING_CHALLENGER;
    }
    trial.start = now;
}

void turns_stand_back(struct turns *turns)
{
    if (turns != last_lock)
        return;

    const struct mark now = {clock_now(), turns_progress};
    const uint64_t streak = now.time - last_begin.time;
    struct spin spin = {0};

    /* After a long time without contention, this one is an accident and not a pattern. */
    if (streak > (now.progress - last_begin.progress) * HOT_INTERVAL || streak > TRIAL_SPAN)
        return;
    advance_trial(turns, now);

    const uint32_t span = turn_spans[atom_load(&turns->length, RELAXED) % LENGTHS];

    while (span > 0 && spin_continue(&spin, span))
        continue;
}

void turns_begin(const struct turns *turns)
{
    last_lock = turns;
    last_begin = (struct mark){clock_now(), turns_progress++};
}
