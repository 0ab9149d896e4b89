/* broadcast/T: T threads meet again and again, and the last to arrive wakes the others. */
#include "shapes/locks.h"

#include <pthread.h>

struct meeting {
    _Alignas(APART) pthread_mutex_t mutex;
    pthread_cond_t all_here;
    uint32_t threads, present;
    uint64_t held;
    bool was_last;
};

static void attend(struct worker *worker)
{
    struct meeting *meeting = worker->shared;

    for (bool over = false; !over; worker->operations++) {
        pthread_mutex_lock(&meeting->mutex);
        if (++meeting->present == meeting->threads) {
            meeting->present = 0;
            meeting->held++;
            meeting->was_last = !team_is_running();
            pthread_cond_broadcast(&meeting->all_here);
        }
        while (meeting->held == worker->operations)
            pthread_cond_wait(&meeting->all_here, &meeting->mutex);
        over = meeting->was_last;
        pthread_mutex_unlock(&meeting->mutex);
    }
}

static void run(const struct trial *trial, struct result *result)
{
    const uint32_t threads = trial->shape->threads;
    struct meeting meeting = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                              .threads = threads};
    const struct team team = {threads, attend, &meeting, trial->seconds, false};

    trial_require_bound(trial, (void (*)(void))pthread_cond_broadcast);

    const uint64_t operations = team_run(&team, result);

    require_count(meeting.held * threads, operations);
}

const struct family broadcast_family = {
    .name = "broadcast",
    .summary = "arrivals of T threads at a barrier made of a mutex and a condition variable",
    .pattern = "broadcast/T",
    .shapes = "broadcast/2 broadcast/8 broadcast/32",
    .contenders = pthread_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .run = run,
};
