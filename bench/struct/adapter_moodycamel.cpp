// moodycamel's ConcurrentQueue, with the tokens that its manual advises for long-lived threads.
#include "struct/adapters.h"

#include <concurrentqueue/concurrentqueue.h>

namespace
{

using Queue = moodycamel::ConcurrentQueue<void *>;

void *create()
{
    return new Queue;
}

// A process has one queue, so a thread needs one token of each kind.
bool push(void *object, void *item)
{
    thread_local const moodycamel::ProducerToken token(*static_cast<Queue *>(object));

    return static_cast<Queue *>(object)->enqueue(token, item);
}

bool try_pop(void *object, void **item)
{
    thread_local moodycamel::ConsumerToken token(*static_cast<Queue *>(object));

    return static_cast<Queue *>(object)->try_dequeue(token, *item);
}

} // namespace

ADAPTER const queue_adapter queue = {create, push, try_pop};
