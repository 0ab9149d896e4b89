/*
 * libconclock's locks for C++17. See conclock.hpp(3).
 *
 * Each is a TimedLockable, so std::lock_guard, std::unique_lock, std::scoped_lock and
 * std::condition_variable_any take it; std::shared_lock takes a shared_mutex. Constructors are
 * constant and destructors trivial, so a lock with static storage is usable at any time.
 */
#ifndef CONCLOCK_HPP
#define CONCLOCK_HPP

#include <conclock.h>

#include <cerrno>
#include <chrono>
#include <exception>
#include <system_error>
#include <type_traits>

namespace conclock
{
namespace detail
{

/* No standard duration, however large, overflows this one. */
using seconds = std::chrono::duration<long double>;

/* A longer wait is made of several, so that no deadline overflows time_t. */
inline constexpr seconds longest_wait = std::chrono::hours(24);

inline void throw_on_error(int error)
{
    if (error == 0)
        return;
#ifdef __cpp_exceptions
    throw std::system_error(error, std::generic_category());
#else
    std::terminate();
#endif
}

inline timespec deadline_after(clockid_t clock, seconds wait) noexcept
{
    constexpr long long billion = 1'000'000'000;
    timespec time{};

    clock_gettime(clock, &time);
    const long long nanoseconds =
        time.tv_nsec + std::chrono::ceil<std::chrono::nanoseconds>(wait).count();
    time.tv_sec += static_cast<time_t>(nanoseconds / billion);
    time.tv_nsec = static_cast<long>(nanoseconds % billion);
    return time;
}

/* Calls lock_until until it succeeds, or until the caller's own clock says that time is up. */
template <auto lock_until, class Native, class Clock, class Duration>
bool acquire_until(Native *lock,
                   const std::chrono::time_point<Clock, Duration> &deadline) CONCLOCK_UNCHECKED
{
    constexpr clockid_t clock =
        std::is_same_v<Clock, std::chrono::system_clock> ? CLOCK_REALTIME : CLOCK_MONOTONIC;

    for (;;) {
        const seconds left =
            seconds(deadline.time_since_epoch()) - seconds(Clock::now().time_since_epoch());
        const bool last = !(left > seconds::zero());
        const seconds wait = last ? seconds::zero() : left < longest_wait ? left : longest_wait;
        const timespec limit = deadline_after(clock, wait);
        const int error = lock_until(lock, clock, &limit);

        if (error != ETIMEDOUT || last)
            return error == 0;
    }
}

template <class Rep, class Period>
auto steady_deadline(const std::chrono::duration<Rep, Period> &wait)
{
    return std::chrono::steady_clock::now() + seconds(wait);
}

/* One of the C locks. Its calls return void and bool, or POSIX's error numbers. */
template <class Native, auto acquire, auto try_acquire, auto lock_until, auto release>
class CONCLOCK_CAPABILITY basic_lock
{
  public:
    using native_handle_type = Native *;

    constexpr basic_lock() noexcept = default;
    basic_lock(const basic_lock &) = delete;
    basic_lock &operator=(const basic_lock &) = delete;

    void lock() CONCLOCK_ACQUIRES(this) CONCLOCK_UNCHECKED
    {
        if constexpr (is_posix)
            throw_on_error(acquire(&native_));
        else
            acquire(&native_);
    }

    [[nodiscard]] bool try_lock() noexcept CONCLOCK_ACQUIRES_IF(true, this) CONCLOCK_UNCHECKED
    {
        if constexpr (is_posix)
            return try_acquire(&native_) == 0;
        else
            return try_acquire(&native_);
    }

    template <class Clock, class Duration>
    [[nodiscard]] bool try_lock_until(const std::chrono::time_point<Clock, Duration> &deadline)
        CONCLOCK_ACQUIRES_IF(true, this)
    {
        return acquire_until<lock_until>(&native_, deadline);
    }

    template <class Rep, class Period>
    [[nodiscard]] bool try_lock_for(const std::chrono::duration<Rep, Period> &wait)
        CONCLOCK_ACQUIRES_IF(true, this)
    {
        return acquire_until<lock_until>(&native_, steady_deadline(wait));
    }

    void unlock() noexcept CONCLOCK_RELEASES(this) CONCLOCK_UNCHECKED
    {
        release(&native_);
    }

    native_handle_type native_handle() noexcept
    {
        return &native_;
    }

  protected:
    constexpr explicit basic_lock(const Native &initial) noexcept : native_(initial)
    {
    }

  private:
    static constexpr bool is_posix = std::is_same_v<decltype(acquire(nullptr)), int>;

    Native native_{};
};

} // namespace detail

using twophase_lock =
    detail::basic_lock<conclock_twophase_t, conclock_twophase_lock, conclock_twophase_try_lock,
                       conclock_twophase_lock_until, conclock_twophase_unlock>;
using qlock = detail::basic_lock<conclock_qlock_t, conclock_qlock_lock, conclock_qlock_try_lock,
                                 conclock_qlock_lock_until, conclock_qlock_unlock>;
using tas_lock = detail::basic_lock<conclock_tas_t, conclock_tas_lock, conclock_tas_try_lock,
                                    conclock_tas_lock_until, conclock_tas_unlock>;
using cas_lock = detail::basic_lock<conclock_cas_t, conclock_cas_lock, conclock_cas_try_lock,
                                    conclock_cas_lock_until, conclock_cas_unlock>;
using llsc_lock = detail::basic_lock<conclock_llsc_t, conclock_llsc_lock, conclock_llsc_try_lock,
                                     conclock_llsc_lock_until, conclock_llsc_unlock>;
using ticket_lock =
    detail::basic_lock<conclock_ticket_t, conclock_ticket_lock, conclock_ticket_try_lock,
                       conclock_ticket_lock_until, conclock_ticket_unlock>;
using mcs_lock = detail::basic_lock<conclock_mcs_t, conclock_mcs_lock, conclock_mcs_try_lock,
                                    conclock_mcs_lock_until, conclock_mcs_unlock>;
using yield_lock =
    detail::basic_lock<conclock_yield_t, conclock_yield_lock, conclock_yield_try_lock,
                       conclock_yield_lock_until, conclock_yield_unlock>;

using mutex = detail::basic_lock<conclock_mutex_t, conclock_mutex_lock, conclock_mutex_trylock,
                                 conclock_mutex_clocklock, conclock_mutex_unlock>;

class CONCLOCK_CAPABILITY recursive_mutex : public mutex
{
  public:
    constexpr recursive_mutex() noexcept
        : mutex(conclock_mutex_t CONCLOCK_RECURSIVE_MUTEX_INITIALIZER)
    {
    }
};

class CONCLOCK_CAPABILITY shared_mutex
    : public detail::basic_lock<conclock_rwlock_t, conclock_rwlock_wrlock,
                                conclock_rwlock_trywrlock, conclock_rwlock_clockwrlock,
                                conclock_rwlock_unlock>
{
  public:
    void lock_shared() CONCLOCK_ACQUIRES_SHARED(this) CONCLOCK_UNCHECKED
    {
        detail::throw_on_error(conclock_rwlock_rdlock(native_handle()));
    }

    [[nodiscard]] bool try_lock_shared() noexcept
        CONCLOCK_ACQUIRES_SHARED_IF(true, this) CONCLOCK_UNCHECKED
    {
        return conclock_rwlock_tryrdlock(native_handle()) == 0;
    }

    template <class Clock, class Duration>
    [[nodiscard]] bool
    try_lock_shared_until(const std::chrono::time_point<Clock, Duration> &deadline)
        CONCLOCK_ACQUIRES_SHARED_IF(true, this)
    {
        return detail::acquire_until<conclock_rwlock_clockrdlock>(native_handle(), deadline);
    }

    template <class Rep, class Period>
    [[nodiscard]] bool try_lock_shared_for(const std::chrono::duration<Rep, Period> &wait)
        CONCLOCK_ACQUIRES_SHARED_IF(true, this)
    {
        return try_lock_shared_until(detail::steady_deadline(wait));
    }

    void unlock_shared() noexcept CONCLOCK_RELEASES(this) CONCLOCK_UNCHECKED
    {
        conclock_rwlock_unlock(native_handle());
    }
};

/* std::lock_guard, for -Wthread-safety: libstdc++ does not annotate its own. */
template <class Lock> class CONCLOCK_ANALYSIS(scoped_lockable) lock_guard
{
  public:
    explicit lock_guard(Lock &lock) CONCLOCK_ACQUIRES(lock) : lock_(lock)
    {
        lock.lock();
    }

    ~lock_guard() CONCLOCK_ANALYSIS(release_capability())
    {
        lock_.unlock();
    }

    lock_guard(const lock_guard &) = delete;
    lock_guard &operator=(const lock_guard &) = delete;

  private:
    Lock &lock_;
};

} // namespace conclock

#endif
