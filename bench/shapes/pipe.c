/* pipe/T: producers and consumers on a small buffer, with a mutex and two condition variables. */
#include "shapes/locks.h"

#include <pthread.h>

#define SLOTS 16U

struct buffer {
    _Alignas(APART) pthread_mutex_t mutex;
    pthread_cond_t has_room, has_item;
    uint64_t put, taken;
    uint32_t producers;
    uint64_t slots[SLOTS];
};

static uint64_t produce(struct buffer *buffer)
{
    uint64_t items = 0;

    for (; team_is_running(); items++) {
        pthread_mutex_lock(&buffer->mutex);
        while (buffer->put - buffer->taken == SLOTS)
            pthread_cond_wait(&buffer->has_room, &buffer->mutex);
        buffer->slots[buffer->put % SLOTS] = buffer->put;
        buffer->put++;
        pthread_cond_signal(&buffer->has_item);
        pthread_mutex_unlock(&buffer->mutex);
    }
    pthread_mutex_lock(&buffer->mutex);
    if (--buffer->producers == 0)
        pthread_cond_broadcast(&buffer->has_item);
    pthread_mutex_unlock(&buffer->mutex);
    return items;
}

static uint64_t consume(struct buffer *buffer)
{
    for (uint64_t items = 0;; items++) {
        pthread_mutex_lock(&buffer->mutex);
        while (buffer->put == buffer->taken && buffer->producers > 0)
            pthread_cond_wait(&buffer->has_item, &buffer->mutex);
        if (buffer->put == buffer->taken) {
            pthread_mutex_unlock(&buffer->mutex);
            return items;
        }
        require_count(buffer->slots[buffer->taken % SLOTS], buffer->taken);
        buffer->taken++;
        pthread_cond_signal(&buffer->has_room);
        pthread_mutex_unlock(&buffer->mutex);
    }
}

static void take_part(struct worker *worker)
{
    worker->operations = (worker->index % 2 == 0 ? produce : consume)(worker->shared);
}

static void run(const struct trial *trial, struct result *result)
{
    const uint32_t threads = trial->shape->threads;
    struct buffer buffer = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                            PTHREAD_COND_INITIALIZER, .producers = threads / 2};
    const struct team team = {threads, take_part, &buffer, trial->seconds, false};

    trial_require_bound(trial, (void (*)(void))pthread_cond_wait);

    const uint64_t operations = team_run(&team, result);

    /* Each item was counted going in and coming out. */
    require_count(buffer.taken * 2, operations);
    result->figure[FIGURE_SCORE] /= 2;
}

static const char *refuse(const struct shape *shape)
{
    return shape->threads % 2 != 0 ? "T must be even" : NULL;
}

const struct family pipe_family = {
    .name = "pipe",
    .summary = "items through 16 slots, from half of T threads to the other half",
    .pattern = "pipe/T",
    .shapes = "pipe/2 pipe/8 pipe/32",
    .contenders = pthread_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .refuse = refuse,
    .run = run,
};
