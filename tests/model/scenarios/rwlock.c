/*
 * The reader-writer lock. Each thread follows a script, and the first starts the others at its `|`:
 *
 *   r  w   take the lock to read, to write     R  W   the same, with a deadline
 *   s  x   try to read, to write               u      release it, unless the last call failed
 *   U      release another thread's read lock  f      release it, and free it if the last to
 */
#include "lock/rwlock.h"
#include "scenario.h"

#define THREADS 4

enum start {
    COUNTED,
    /* The slots are on, and each thread has its row. */
    BIASED,
    /* The slots are on, but only the first thread has a row. */
    BIASED_WITHOUT_ROWS,
    /* One more read switches them on. */
    NEARLY_BIASED,
};

struct play {
    const char *name;
    int bound;
    enum start start;
    /* Negative: each of the three in turn. */
    int preference;
    const char *scripts[THREADS];
};

static const struct play *play;
static conclock_rwlock_t *lock;
static int data;
static GHOST int readers;
static GHOST int writers;
static GHOST int users;

static void follow(const void *script);

static bool acquire(char call)
{
    const struct timespec deadline = time_in(SOON);

    switch (call) {
    case 'r':
        return in_time(conclock_rwlock_rdlock(lock), &deadline);
    case 'w':
        return in_time(conclock_rwlock_wrlock(lock), &deadline);
    case 'R':
        return in_time(conclock_rwlock_clockrdlock(lock, CLOCK_MONOTONIC, &deadline), &deadline);
    case 'W':
        return in_time(conclock_rwlock_clockwrlock(lock, CLOCK_MONOTONIC, &deadline), &deadline);
    case 's':
        return conclock_rwlock_tryrdlock(lock) == 0;
    default:
        return conclock_rwlock_trywrlock(lock) == 0;
    }
}

static void enter(bool writes)
{
    EXPECT(writers == 0 && (!writes || readers == 0), "exclusion: T%d joins %d writers, %d readers",
           model_self(), writers, readers);
    if (writes) {
        writers++;
        data++;
    } else {
        readers++;
        EXPECT(data >= 0, "result: the data is wrong");
    }
}

static void release(bool writes)
{
    model_step();
    writers -= writes;
    readers -= !writes;
    EXPECT(conclock_rwlock_unlock(lock) == 0, "result: unlock failed");
}

static void start_others(void)
{
    for (int thread = 1; thread < THREADS && play->scripts[thread] != NULL; thread++)
        model_spawn(follow, play->scripts[thread]);
    model_yield();
    /* Those who are waiting by now may be overdue, and be handed the lock. */
    if (play->start == COUNTED && model_choose(2) == 1)
        model_work(MILLISECOND);
}

static void follow(const void *script)
{
    bool writes = false;
    int holds = 0;

    if (play->start == BIASED)
        slots_assign_row();
    for (const char *call = script; *call != '\0'; call++) {
        if (*call == '|') {
            start_others();
        } else if (*call == 'U') {
            release(false);
        } else if (*call == 'f') {
            /* A last writer has seen every other thread come and go. */
            const bool is_last = --users == 0 && writes;

            release(writes);
            if (is_last)
                free(lock);
        } else if (*call == 'u' && holds > 0) {
            holds--;
            release(writes);
        } else if (*call != 'u' && acquire(*call)) {
            writes = *call == 'w' || *call == 'W' || *call == 'x';
            holds++;
            enter(writes);
        }
    }
}

static void read_until_biased(const struct rwlock *inner)
{
    while ((atom_load(&inner->state, RELAXED) & RWLOCK_BIASED) == 0) {
        conclock_rwlock_rdlock(lock);
        conclock_rwlock_unlock(lock);
    }
}

static void perform(const void *argument)
{
    play = argument;
    lock = calloc(1, sizeof *lock);

    struct rwlock *const inner = (struct rwlock *)lock;

    inner->preference = (uint32_t)(play->preference >= 0 ? play->preference : model_choose(3));
    if (play->start == NEARLY_BIASED) {
        atom_store(&inner->calm_reads, UINT16_MAX, RELAXED);
    } else if (play->start != COUNTED) {
        read_until_biased(inner);
        slots_assign_row();
    }
    while (users < THREADS && play->scripts[users] != NULL)
        users++;
    follow(play->scripts[0]);
    model_join();
    if (model_blocks_in_use() > 0)
        EXPECT(conclock_rwlock_trywrlock(lock) == 0, "result: the lock is not free in the end");
}

__attribute__((constructor)) static void add_scenarios(void)
{
    enum {
        ANY = -1,
        READERS = RWLOCK_PREFER_READERS,
        STRICT = RWLOCK_PREFER_WRITERS_STRICTLY,
    };
    static const struct play plays[] = {
        {"after-writer", 2, COUNTED, ANY, {"w|uru", "ru", "wu"}},
        {"after-reader", 2, COUNTED, ANY, {"r|uwu", "wu", "ru"}},
        {"writers", 2, COUNTED, ANY, {"w|uxu", "wu", "wu"}},
        {"read-twice", 2, COUNTED, READERS, {"r|ruu", "wu", "su"}},
        {"write-deadline", 2, COUNTED, ANY, {"w|u", "Wu", "wu"}},
        {"read-deadline", 2, COUNTED, ANY, {"w|u", "Ru", "wu"}},
        {"held-off", 2, COUNTED, STRICT, {"r|u", "Wu", "ru"}},
        {"free", 2, COUNTED, ANY, {"w|f", "rf", "wf"}},
        {"revoke", 3, BIASED, READERS, {"r|u", "ru", "wu"}},
        {"revoke-twice", 2, BIASED, ANY, {"r|uru", "wu", "xu"}},
        {"revoke-deadline", 2, BIASED, STRICT, {"r|u", "Wu", "ru"}},
        {"revoke-free", 2, BIASED, READERS, {"r|f", "rf", "wf"}},
        {"new-row", 3, BIASED_WITHOUT_ROWS, READERS, {"|wu", "ruru"}},
        {"switch-on", 2, NEARLY_BIASED, ANY, {"|rururu", "wu", "su"}},
        {"another-releases", 2, BIASED, READERS, {"r|", "Uru", "wu"}},
    };

    for (const struct play *each = plays; each < plays + LENGTH(plays); each++)
        model_register(&(struct scenario){"rwlock", each->name, perform, each, each->bound, 0});
}
