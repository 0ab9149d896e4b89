/* <conclock.hpp> under the standard library's guards. */
#include <conclock.hpp>

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <shared_mutex>

extern "C" {
#include "support/suite.h"
}

using namespace std::chrono_literals;
using std::chrono::steady_clock;
using std::chrono::system_clock;

namespace
{

/* A clock that the kernel does not know, and that runs at half speed. */
struct slow_clock {
    using duration = std::chrono::nanoseconds;
    using time_point = std::chrono::time_point<slow_clock>;

    static time_point now()
    {
        return time_point(steady_clock::now().time_since_epoch() / 2);
    }
};

/* Not a template, because each instance of std::async takes long to compile. */
std::future<int> elsewhere(const std::function<int()> &function)
{
    return std::async(std::launch::async, function);
}

template <class Clock, class Lock> void check_timeout_on(Lock &held)
{
    const auto deadline = Clock::now() + 2ms;

    ck_assert(!elsewhere([&] { return std::unique_lock(held, deadline).owns_lock(); }).get());
    ck_assert(Clock::now() >= deadline);
}

template <class Lock> void check_lock()
{
    static_assert(std::is_trivially_destructible_v<Lock> && !std::is_copy_constructible_v<Lock>);
    static_assert((Lock(), true), "the constructor is constant");
    Lock lock;
    int count = 0;

    std::unique_lock guard(lock);
    ck_assert(!elsewhere([&] { return lock.try_lock() || lock.try_lock_for(1ms); }).get());
    check_timeout_on<steady_clock>(lock);
    check_timeout_on<system_clock>(lock);
    check_timeout_on<slow_clock>(lock);

    auto waiter = elsewhere([&] {
        std::lock_guard inner(lock);
        return ++count;
    });
    ck_assert(waiter.wait_for(2ms) == std::future_status::timeout);
    count++;
    guard.unlock();
    ck_assert_int_eq(waiter.get(), 2);
    ck_assert(guard.try_lock());
}

void (*const lock_checks[])() = {
    check_lock<conclock::twophase_lock>, check_lock<conclock::qlock>,
    check_lock<conclock::tas_lock>,      check_lock<conclock::cas_lock>,
    check_lock<conclock::llsc_lock>,     check_lock<conclock::ticket_lock>,
    check_lock<conclock::mcs_lock>,      check_lock<conclock::yield_lock>,
    check_lock<conclock::mutex>,         check_lock<conclock::recursive_mutex>,
    check_lock<conclock::shared_mutex>,
};

} // namespace

START_TEST(every_lock_is_a_timed_lockable)
{
    lock_checks[_i]();
}
END_TEST

START_TEST(extreme_waits_do_not_overflow)
{
    using hour_point = std::chrono::time_point<system_clock, std::chrono::hours>;
    conclock::mutex lock;

    std::unique_lock guard(lock, std::chrono::hours::min());
    ck_assert(guard.owns_lock());
    ck_assert(!elsewhere([&] { return lock.try_lock_until(hour_point::min()); }).get());

    auto first = elsewhere([&] { return bool(std::unique_lock(lock, std::chrono::hours::max())); });
    auto second = elsewhere([&] { return bool(std::unique_lock(lock, hour_point::max())); });
    ck_assert(first.wait_for(10ms) == std::future_status::timeout);
    guard.unlock();
    ck_assert(first.get() && second.get());
}
END_TEST

START_TEST(a_recursive_mutex_nests)
{
    conclock::recursive_mutex lock;
    conclock::lock_guard outer(lock);

    ck_assert(std::unique_lock(lock, std::try_to_lock).owns_lock());
    ck_assert(!elsewhere([&] { return lock.try_lock(); }).get());
}
END_TEST

START_TEST(readers_share_and_exclude_a_writer)
{
    conclock::shared_mutex lock;

    std::shared_lock reader(lock);
    ck_assert(elsewhere([&] { return bool(std::shared_lock(lock, std::try_to_lock)); }).get());
    ck_assert(elsewhere([&] { return bool(std::shared_lock(lock, 1ms)); }).get());
    ck_assert(!elsewhere([&] { return lock.try_lock_for(1ms); }).get());
    reader.unlock();

    std::lock_guard writer(lock);
    ck_assert(
        !elsewhere([&] { return lock.try_lock_shared() || lock.try_lock_shared_for(1ms); }).get());
}
END_TEST

START_TEST(an_error_is_thrown)
{
    conclock::shared_mutex lock;
    std::lock_guard writer(lock);
    std::error_code code;

    try {
        lock.lock_shared();
    } catch (const std::system_error &error) {
        code = error.code();
    }
    ck_assert(code == std::errc::resource_deadlock_would_occur);
}
END_TEST

START_TEST(a_standard_condition_variable_takes_a_lock)
{
    conclock::twophase_lock lock;
    std::condition_variable_any changed;
    bool ready = false;

    std::unique_lock guard(lock);
    auto setter = elsewhere([&] {
        std::scoped_lock inner(lock);
        ready = true;
        changed.notify_one();
        return 0;
    });
    changed.wait(guard, [&] { return ready; });
    ck_assert(!elsewhere([&] { return lock.try_lock(); }).get());
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("conclock.hpp");
    TCase *tcase = add_case(suite, "locks");

    tcase_add_loop_test(tcase, every_lock_is_a_timed_lockable, 0, std::size(lock_checks));
    tcase_add_test(tcase, extreme_waits_do_not_overflow);
    tcase_add_test(tcase, a_recursive_mutex_nests);
    tcase_add_test(tcase, readers_share_and_exclude_a_writer);
    tcase_add_test(tcase, an_error_is_thrown);
    tcase_add_test(tcase, a_standard_condition_variable_takes_a_lock);
    return suite;
}
