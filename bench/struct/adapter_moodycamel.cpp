// moodycamel's ConcurrentQueue, with the tokens that its manual advises for long-lived threads.
#include "struct/adapters.h"

#include <concurrentqueue/concurrentqueue.h>

using Queue = moodycamel::ConcurrentQueue<void *>;

// A process has one queue, so a thread needs one token of each kind.
ADAPTER const queue_adapter queue = {
    []() -> void * { return new Queue; },
    [](void *object, void *item) {
        thread_local const moodycamel::ProducerToken token(*static_cast<Queue *>(object));

        return static_cast<Queue *>(object)->enqueue(token, item);
    },
    [](void *object, void **item) {
        thread_local moodycamel::ConsumerToken token(*static_cast<Queue *>(object));

        return static_cast<Queue *>(object)->try_dequeue(token, *item);
    },
};
