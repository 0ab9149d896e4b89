// moodycamel's ConcurrentQueue. With tokens, which its manual advises for long-lived threads, a
// thread that pushes and pops settles on a sub-queue of its own, and no longer shares anything.
#include "struct/adapters.h"

#include <concurrentqueue/concurrentqueue.h>

namespace
{

using Queue = moodycamel::ConcurrentQueue<void *>;

void *create()
{
    return new Queue;
}

bool push(void *object, void *item)
{
    return static_cast<Queue *>(object)->enqueue(item);
}

bool try_pop(void *object, void **item)
{
    return static_cast<Queue *>(object)->try_dequeue(*item);
}

// A process has one queue, so a thread needs one token of each kind.
bool push_with_token(void *object, void *item)
{
    thread_local const moodycamel::ProducerToken token(*static_cast<Queue *>(object));

    return static_cast<Queue *>(object)->enqueue(token, item);
}

bool try_pop_with_token(void *object, void **item)
{
    thread_local moodycamel::ConsumerToken token(*static_cast<Queue *>(object));

    return static_cast<Queue *>(object)->try_dequeue(token, *item);
}

} // namespace

ADAPTER const queue_adapter queue = {create, push, try_pop};
ADAPTER const queue_adapter queue_with_tokens = {create, push_with_token, try_pop_with_token};
