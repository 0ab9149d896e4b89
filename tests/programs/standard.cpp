// The C++ standard library's locks, and the destructors that cancellation runs.
#include "programs/harness/scenario.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <pthread.h>
#include <shared_mutex>
#include <stdexcept>
#include <thread>
#include <vector>

using namespace std::chrono_literals;

namespace
{

template <typename Routine> void together(int count, Routine routine)
{
    std::vector<std::thread> threads;

    threads.reserve(count);
    for (int i = 0; i < count; i++)
        threads.emplace_back(routine, i);
    for (std::thread &thread : threads)
        thread.join();
}

void scoped_lock_takes_mutexes_in_any_order()
{
    std::mutex first;
    std::recursive_mutex second;
    int64_t guarded = 0;
    std::atomic<int64_t> total{0};

    together(4, [&](int seat) {
        for (; time_remains(); total++) {
            if (seat % 2 == 0) {
                const std::scoped_lock both(first, second);
                guarded++;
            } else {
                const std::scoped_lock both(second, first);
                const std::scoped_lock again(second);
                guarded++;
            }
        }
    });
    EQUAL(guarded, total);
}

void timed_mutexes_keep_both_clocks()
{
    std::timed_mutex timed;
    std::shared_timed_mutex shared;
    const std::scoped_lock both(timed, shared);

    together(1, [&](int) {
        const auto began = std::chrono::steady_clock::now();

        EXPECT(!timed.try_lock_for(1ms));
        EXPECT(!shared.try_lock_for(1ms));
        EXPECT(!shared.try_lock_shared_for(1ms));
        EXPECT(std::chrono::steady_clock::now() - began >= 3ms);
        EXPECT(!timed.try_lock_until(std::chrono::system_clock::now() + 1ms));
        EXPECT(!shared.try_lock_shared_until(std::chrono::system_clock::now() + 1ms));
    });
}

void condition_variable_any_waits_with_a_shared_mutex()
{
    std::shared_mutex mutex;
    std::condition_variable_any changed;
    int turn = 0;

    together(3, [&](int seat) {
        for (int mine = seat; mine < 90; mine += 3) {
            {
                std::shared_lock reading(mutex);
                changed.wait(reading, [&] { return turn == mine; });
            }
            const std::unique_lock writing(mutex);
            turn++;
            changed.notify_all();
        }
    });
    EQUAL(turn, 90);
}

void call_once_runs_again_after_an_exception()
{
    std::once_flag once;
    std::mutex mutex;
    int calls = 0;

    together(4, [&](int) {
        try {
            std::call_once(once, [&] {
                const std::scoped_lock held(mutex);
                if (++calls == 1)
                    throw std::runtime_error("first");
            });
        } catch (const std::runtime_error &) {
            const std::scoped_lock held(mutex);
        }
    });
    EQUAL(calls, 2);
}

// std::condition_variable::wait is inside libstdc++, which has its own references to the symbols.
void condition_variable_may_die_with_its_waiter()
{
    while (time_remains()) {
        std::mutex mutex;
        std::condition_variable changed;
        bool done = false;
        std::unique_lock held(mutex);

        EXPECT(!changed.wait_for(held, 10us, [&] { return done; }));
        std::thread([&] {
            const std::scoped_lock inner(mutex);
            done = true;
            changed.notify_one();
        }).detach();
        changed.wait(held, [&] { return done; });
    }
}

pthread_mutex_t checking = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
pthread_cond_t never = PTHREAD_COND_INITIALIZER;
std::atomic<int> guards;

struct Guard {
    Guard()
    {
        OK(pthread_mutex_lock(&checking));
        guards++;
    }
    Guard(const Guard &) = delete;
    Guard &operator=(const Guard &) = delete;
    ~Guard()
    {
        OK(pthread_mutex_unlock(&checking));
        guards--;
    }
};

void *wait_for_ever(void * /*unused*/)
{
    const Guard guard;

    for (;;)
        pthread_cond_wait(&never, &checking);
}

void cancellation_runs_destructors_with_the_mutex_held()
{
    for (int round = 0; round < 20; round++) {
        pthread_t thread{};
        void *result = nullptr;

        EQUAL(pthread_create(&thread, nullptr, wait_for_ever, nullptr), 0);
        while (guards == 0)
            std::this_thread::sleep_for(round * 20us);
        EQUAL(pthread_cancel(thread), 0);
        EQUAL(pthread_join(thread, &result), 0);
        EXPECT(result == PTHREAD_CANCELED);
        EQUAL(guards, 0);
    }
}

const scenario scenarios[] = {
    SCENARIO(scoped_lock_takes_mutexes_in_any_order),
    SCENARIO(timed_mutexes_keep_both_clocks),
    SCENARIO(condition_variable_any_waits_with_a_shared_mutex),
    SCENARIO(call_once_runs_again_after_an_exception),
    SCENARIO(condition_variable_may_die_with_its_waiter),
    SCENARIO(cancellation_runs_destructors_with_the_mutex_held),
    {nullptr, nullptr},
};

} // namespace

const topic topics[] = {{"c++", scenarios}, {nullptr, nullptr}};
