// An exception that leaves a routine leaves its object as it was before the call.
#include <conclock.h>

#include <cstdio>
#include <cstdlib>
#include <pthread.h>
#include <stdexcept>
#include <unistd.h>

namespace
{

conclock_once_t outer = CONCLOCK_ONCE_INIT;
conclock_once_t inner = CONCLOCK_ONCE_INIT;
int runs;

void expect(bool holds, const char *claim)
{
    if (!holds) {
        std::fprintf(stderr, "not true: %s\n", claim);
        std::abort();
    }
}

void fail()
{
    throw std::runtime_error("routine failed");
}

void count_run()
{
    runs++;
}

bool throws(conclock_once_t *once, void (*routine)())
{
    try {
        conclock_once(once, routine);
    } catch (const std::runtime_error &) {
        return true;
    }
    return false;
}

// pthread_exit would run any clean-up record that an exception had left behind.
void *throw_and_exit(void *)
{
    expect(throws(&outer, [] { conclock_once(&inner, fail); }), "it passes through two calls");
    expect(!throws(&outer, [] { expect(throws(&inner, fail), "the inner routine runs again"); }),
           "it stops where it is caught");
    pthread_exit(nullptr);
}

} // namespace

int main()
{
    pthread_t thread{};

    alarm(120);
    expect(pthread_create(&thread, nullptr, throw_and_exit, nullptr) == 0, "a thread starts");
    pthread_join(thread, nullptr);
    conclock_once(&outer, count_run);
    expect(runs == 0, "a routine that caught the exception counts");
    conclock_once(&inner, count_run);
    expect(runs == 1, "a routine that threw does not");
}
