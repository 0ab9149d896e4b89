// Waits for its locks through the standard library's wrappers.
#include "prof/contest.h"

#include <mutex>
#include <shared_mutex>

namespace shop
{

std::mutex till;
std::shared_mutex prices;

template <typename Amount> struct Basket {
    static inline __attribute__((always_inline)) void pay(Amount amount)
    {
        const std::lock_guard<std::mutex> guard(till); // the payer's line
        total += amount;
    }

    static inline Amount total;
};

KEPT void check_out(void * /*unused*/)
{
    Basket<long>::pay(1); // the caller's line
}

KEPT void count_takings()
{
    rival payer = {check_out, nullptr, 0, 0};
    const auto look = [](void *) {
        const std::shared_lock<std::shared_mutex> guard(prices); // the reader's line
    };
    rival reader = {look, nullptr, 0, 0};
    {
        const std::scoped_lock guard(till, prices);
        block(&payer, 1);
        block(&reader, 1);
    }
    join_thread(payer.thread);
    join_thread(reader.thread);
}

} // namespace shop

int main()
{
    shop::count_takings();
}
