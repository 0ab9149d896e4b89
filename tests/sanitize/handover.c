/*
 * A user's program, built with ThreadSanitizer and linked with the ordinary library.
 *
 * One thread writes plain data and gives; another takes and reads. Nothing else orders the two. If
 * the write comes before the giving there must be no report, and if it comes after there must be.
 *
 * Usage: handover [NAME {before | after}]. Without arguments it lists the names.
 */
#include "lock/kinds.h"
#include "support/threads.h"

#include <stdatomic.h>

struct way {
    const char *name;
    void (*give)(void);
    void (*take)(void);
};

static volatile long data;
static _Atomic bool written;
static _Atomic bool waiting;

static const struct kind *kind;
static any_lock_t lock;
static conclock_mutex_t mutex;
static conclock_cond_t cond;
static conclock_sem_t sem;
static conclock_barrier_t barrier;
static conclock_once_t once;
static conclock_thread_t taker;
static conclock_counter_t *counter;
static conclock_list_t *list;
static conclock_queue_t *queue;
static conclock_channel_t *channel;
static conclock_map_t *map;
static conclock_dict_t *dict;

/* Relaxed, so it fixes the order of events without showing ThreadSanitizer any. */
static void await(_Atomic bool *flag)
{
    WAIT_UNTIL(atomic_load_explicit(flag, memory_order_relaxed));
}

static void announce(_Atomic bool *flag)
{
    atomic_store_explicit(flag, true, memory_order_relaxed);
}

static void give_lock(void)
{
    kind->lock(&lock);
    kind->unlock(&lock);
}

static void take_lock(void)
{
    await(&written);
    give_lock();
}

static void take_lock_by_trying(void)
{
    await(&written);
    WAIT_UNTIL(kind->try_lock(&lock));
}

static void take_lock_in_time(void)
{
    const struct timespec deadline = deadline_in(CLOCK_MONOTONIC, 0);

    await(&written);
    WAIT_UNTIL(kind->lock_until(&lock, CLOCK_MONOTONIC, &deadline) == 0);
}

static void give_as_reader(void)
{
    conclock_rwlock_rdlock(&lock);
    conclock_rwlock_unlock(&lock);
}

static void give_as_writer(void)
{
    conclock_rwlock_wrlock(&lock);
    conclock_rwlock_unlock(&lock);
}

static void take_as_reader(void)
{
    await(&written);
    give_as_reader();
}

static void take_as_writer(void)
{
    await(&written);
    give_as_writer();
}

static void give_cond(void)
{
    await(&waiting);
    conclock_mutex_lock(&mutex);
    conclock_cond_signal(&cond);
    conclock_mutex_unlock(&mutex);
}

static void take_cond(void)
{
    conclock_mutex_lock(&mutex);
    announce(&waiting);
    conclock_cond_wait(&cond, &mutex);
}

static void give_permit(void)
{
    conclock_unpark(taker);
}

static void give_sem(void)
{
    conclock_sem_post(&sem);
}

static void take_sem(void)
{
    conclock_sem_wait(&sem);
}

static void meet(void)
{
    conclock_barrier_wait(&barrier);
}

static void nothing(void)
{
}

static void give_once(void)
{
    conclock_once(&once, nothing);
}

static void take_once(void)
{
    await(&written);
    give_once();
}

static void give_counter(void)
{
    conclock_counter_increment(counter);
}

static void take_counter(void)
{
    WAIT_UNTIL(conclock_counter_get(counter) == 1);
}

static void give_list(void)
{
    conclock_list_insert(list, 1, NULL);
}

static void take_list(void)
{
    WAIT_UNTIL(conclock_list_get(list, 1, NULL));
}

static void give_queue(void)
{
    conclock_queue_push(queue, NULL);
}

static void take_queue(void)
{
    WAIT_UNTIL(conclock_queue_try_pop(queue, NULL));
}

static void give_channel(void)
{
    conclock_channel_send(channel, NULL);
}

static void take_channel(void)
{
    conclock_channel_receive(channel, NULL);
}

static void give_map(void)
{
    conclock_map_insert(map, 1, NULL);
}

static void take_map(void)
{
    WAIT_UNTIL(conclock_map_get(map, 1, NULL));
}

static void give_dict(void)
{
    conclock_dict_insert(dict, "key", 3, NULL);
}

static void take_dict(void)
{
    WAIT_UNTIL(conclock_dict_get(dict, "key", 3, NULL));
}

static const struct way lock_ways[] = {
    {"lock", give_lock, take_lock},
    {"try", give_lock, take_lock_by_trying},
    {"deadline", give_lock, take_lock_in_time},
};

static const struct way other_ways[] = {
    {"reader-to-writer", give_as_reader, take_as_writer},
    {"writer-to-reader", give_as_writer, take_as_reader},
    {"cond", give_cond, take_cond},
    {"park", give_permit, conclock_park},
    {"sem", give_sem, take_sem},
    {"barrier", meet, meet},
    {"once", give_once, take_once},
    {"counter", give_counter, take_counter},
    {"list", give_list, take_list},
    {"queue", give_queue, take_queue},
    {"channel", give_channel, take_channel},
    {"map", give_map, take_map},
    {"dict", give_dict, take_dict},
};

static const struct way *chosen;
static bool write_first;

static void *give(void *unused)
{
    if (write_first)
        data = 1;
    chosen->give();
    if (!write_first)
        data = 1;
    announce(&written);
    return unused;
}

/* Lists the way if no name is wanted, and chooses it if it has that name. */
static void consider(const char *wanted, const struct kind *of, const struct way *way)
{
    char name[64];

    snprintf(name, sizeof name, "%s%s%s", of != NULL ? of->name : "", of != NULL ? "/" : "",
             way->name);
    if (wanted == NULL) {
        puts(name);
    } else if (strcmp(name, wanted) == 0) {
        kind = of;
        chosen = way;
    }
}

int main(int argc, char **argv)
{
    const char *wanted = argc == 3 ? argv[1] : NULL;

    for (int row = 0; row < kind_count; row++) {
        for (size_t way = 0; way < sizeof lock_ways / sizeof lock_ways[0]; way++)
            consider(wanted, &kinds[row], &lock_ways[way]);
    }
    for (size_t way = 0; way < sizeof other_ways / sizeof other_ways[0]; way++)
        consider(wanted, NULL, &other_ways[way]);
    if (chosen == NULL)
        return wanted != NULL;

    write_first = strcmp(argv[2], "before") == 0;
    taker = conclock_self();
    conclock_barrier_init(&barrier, NULL, 2);
    counter = conclock_counter_create();
    list = conclock_list_create(CONCLOCK_LIST_HYBRID);
    queue = conclock_queue_create();
    channel = conclock_channel_create(1);
    map = conclock_map_create(0);
    dict = conclock_dict_create(0);

    const pthread_t giver = start_thread(give, NULL);
    chosen->take();
    await(&written);
    const long seen = data;
    join_thread(giver);
    return seen != 1;
}
