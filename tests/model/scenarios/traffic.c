/* Workloads for `explore --count`: every thread repeats one operation, with a pause in between. */
#include "scenario.h"

/* Operations, for each thread and in all; and as many again are the warm-up. */
#define EACH 60
#define AT_LEAST 10000

/* Nanoseconds of work inside a lock, and between operations. */
#define HOLD 50
#define GAP 200

#define KEYS 16384

struct workload {
    const char *name;
    void (*operation)(void);
    void (*prepare)(void);
};

static GHOST const struct workload *workload;
static GHOST int completed;
static GHOST int warm_up;
static _Thread_local uint64_t dice;

/* A cache line or two each. The data that a lock would protect is left out. */
static _Alignas(64) conclock_tas_t tas;
static _Alignas(64) conclock_mutex_t mutex;
static _Alignas(64) conclock_cond_t cond;
static _Alignas(64) conclock_rwlock_t rwlock;
static GHOST conclock_sloppy_t *sloppy;
static GHOST conclock_queue_t *queue;
static GHOST conclock_map_t *map;
static GHOST int tokens;
static GHOST int round_number;

static uint64_t roll(void)
{
    dice = dice * UINT64_C(6364136223846793005) + 2 * (uint64_t)model_self() + 1;
    return dice >> 20;
}

static bool is_over(void)
{
    return completed >= 2 * warm_up;
}

static void use_tas(void)
{
    conclock_tas_lock(&tas);
    model_work(HOLD);
    conclock_tas_unlock(&tas);
}

static void hold_mutex(uint64_t time)
{
    conclock_mutex_lock(&mutex);
    model_work(time);
    conclock_mutex_unlock(&mutex);
}

static void hold_mutex_briefly(void)
{
    hold_mutex(HOLD);
}

static void hold_mutex_long(void)
{
    hold_mutex(100 * HOLD);
}

static void read_rwlock(void)
{
    conclock_rwlock_rdlock(&rwlock);
    model_work(HOLD);
    conclock_rwlock_unlock(&rwlock);
}

static void mostly_read_rwlock(void)
{
    if (roll() % 100 != 0) {
        read_rwlock();
        return;
    }
    conclock_rwlock_wrlock(&rwlock);
    model_work(HOLD);
    conclock_rwlock_unlock(&rwlock);
}

/* Takes one of a few tokens, works, and gives it back with a signal. */
static void borrow_token(void)
{
    conclock_mutex_lock(&mutex);
    while (tokens == (model_crowd() + 3) / 4)
        conclock_cond_wait(&cond, &mutex);
    tokens++;
    conclock_mutex_unlock(&mutex);
    model_work(100 * HOLD);
    conclock_mutex_lock(&mutex);
    tokens--;
    conclock_cond_signal(&cond);
    conclock_mutex_unlock(&mutex);
}

/* A barrier made of a broadcast. */
static void meet(void)
{
    conclock_mutex_lock(&mutex);
    if (++tokens == model_crowd()) {
        tokens = 0;
        round_number++;
        conclock_cond_broadcast(&cond);
    }
    for (const int round = round_number; tokens != 0 && round == round_number && !is_over();)
        conclock_cond_wait(&cond, &mutex);
    conclock_mutex_unlock(&mutex);
}

static void make_sloppy(void)
{
    sloppy = conclock_sloppy_create(64);
}

static void add_to_sloppy(void)
{
    conclock_sloppy_add(sloppy, 1);
}

static void make_queue(void)
{
    queue = conclock_queue_create();
}

static void use_queue(void)
{
    if (model_self() % 2 == 0)
        conclock_queue_push(queue, NULL);
    else
        conclock_queue_try_pop(queue, NULL);
}

static void make_map(void)
{
    map = conclock_map_create(0);
    for (uint64_t key = 0; key < KEYS; key += 2)
        conclock_map_insert(map, key, NULL);
}

static void read_map(void)
{
    conclock_map_get(map, roll() % KEYS, NULL);
}

static void change_map(void)
{
    const uint64_t key = roll() % KEYS;

    if (!conclock_map_remove(map, key, NULL))
        conclock_map_insert(map, key, NULL);
}

static void grow_map(void)
{
    conclock_map_insert(map, roll(), NULL);
}

static void repeat(void)
{
    while (!is_over()) {
        workload->operation();
        model_count_operation();
        if (++completed == warm_up)
            model_count_from_here();
        model_work(roll() % (2 * GAP));
    }
    /* For those who are waiting to meet this thread. */
    if (workload->operation == meet) {
        hold_mutex(0);
        conclock_cond_broadcast(&cond);
    }
}

static void run_crowd(const void *argument)
{
    EXPECT(model_crowd() > 0, "this scenario is for --count");
    workload = argument;
    warm_up = model_crowd() * EACH > AT_LEAST ? model_crowd() * EACH : AT_LEAST;
    if (workload->prepare != NULL)
        workload->prepare();
    for (int i = 0; i < model_crowd(); i++)
        spawn(repeat);
    model_join();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    static const struct workload workloads[] = {
        {"mutex, held 50 ns", hold_mutex_briefly, NULL},
        {"mutex, held 5 us", hold_mutex_long, NULL},
        {"rwlock, reads", read_rwlock, NULL},
        {"rwlock, 1% writes", mostly_read_rwlock, NULL},
        {"cond, signal", borrow_token, NULL},
        {"cond, broadcast", meet, NULL},
        {"sloppy, S = 64", add_to_sloppy, make_sloppy},
        {"queue, push or pop", use_queue, make_queue},
        {"map, get", read_map, make_map},
        {"map, insert or remove", change_map, make_map},
        {"map, insert and grow", grow_map, make_map},
        {"tas, for comparison", use_tas, NULL},
    };

    for (const struct workload *each = workloads; each < workloads + LENGTH(workloads); each++)
        model_register(&(struct scenario){"count", each->name, run_crowd, each, 0, 0});
}
