// Usage: bank SCENARIO. The C++ library's locks, used well and badly.
#include <array>
#include <atomic>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>
#include <thread>
#include <vector>

namespace bank
{

std::mutex ledger;
std::shared_mutex rates;
std::atomic<int> arrivals;

void meet(int parties)
{
    arrivals++;
    while (arrivals < parties)
        std::this_thread::yield();
}

[[gnu::noinline]] void deposit(int parties)
{
    const std::lock_guard<std::mutex> first(ledger);
    meet(parties);
    const std::shared_lock<std::shared_mutex> second(rates);
}

[[gnu::noinline]] void reprice(int parties)
{
    const std::unique_lock<std::shared_mutex> first(rates);
    meet(parties);
    const std::lock_guard<std::mutex> second(ledger);
}

void transfer(std::mutex &from, std::mutex &to)
{
    const std::lock_guard<std::mutex> first(from);
    const std::lock_guard<std::mutex> second(to);
}

// Each new account lies where the last did, and takes the other side of the ledger's lock.
void reuse(int accounts)
{
    for (int i = 0; i < accounts; i++) {
        const auto account = std::make_unique<std::mutex>();

        if (i % 2 == 0)
            transfer(ledger, *account);
        else
            transfer(*account, ledger);
    }
}

void ring(std::size_t length)
{
    std::vector<std::mutex> accounts(length);

    for (std::size_t i = 0; i < length; i++)
        transfer(accounts[i], accounts[(i + 1) % length]);
}

void all_pairs_guarded()
{
    std::array<std::mutex, 40> accounts;
    const std::lock_guard<std::mutex> guard(ledger);

    for (auto &from : accounts) {
        for (auto &to : accounts) {
            if (&from != &to)
                transfer(from, to);
        }
    }
}

void freeze_all()
{
    std::array<std::mutex, 100> accounts;

    for (auto &account : accounts)
        account.lock();
    for (auto &account : accounts)
        account.unlock();
}

// Locks from 2^depth different stacks.
[[gnu::noinline]] void audit(int depth)
{
    if (depth > 0) {
        audit(depth - 1);
        audit(depth - 1);
    }
    const std::lock_guard<std::mutex> guard(ledger);
}

void scoped()
{
    for (int i = 0; i < 1000; i++) {
        {
            const std::scoped_lock both(ledger, rates);
        }
        const std::scoped_lock both(rates, ledger);
    }
}

void together(void (*first)(), void (*second)())
{
    std::thread other(first);

    second();
    other.join();
}

} // namespace bank

int main(int count, char **arguments)
{
    const std::string scenario = count > 1 ? arguments[1] : "";
    const auto deadlock = [] {
        bank::together([] { bank::deposit(2); }, [] { bank::reprice(2); });
    };

    if (scenario == "deadlock") {
        deadlock();
    } else if (scenario == "inversion") {
        bank::deposit(0);
        bank::reprice(0);
    } else if (scenario == "reuse") {
        bank::reuse(100);
    } else if (scenario == "flood") {
        bank::reuse(20000);
        deadlock();
    } else if (scenario == "recursion") {
        bank::audit(13);
        bank::ledger.unlock();
    } else if (scenario == "ring") {
        bank::ring(50);
    } else if (scenario == "guarded") {
        bank::all_pairs_guarded();
    } else if (scenario == "freeze") {
        bank::freeze_all();
    } else if (scenario == "scoped") {
        bank::together(bank::scoped, bank::scoped);
    } else if (scenario == "threads") {
        for (int i = 0; i < 500; i++)
            std::thread(bank::deposit, 0).join();
    } else {
        std::abort();
    }
}
