#include "sys/entropy.h"

#include "sys/clock.h"

#include <errno.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>

uint64_t entropy_seed(void)
{
    const int saved_errno = errno;
    uint64_t seed = 0;

    /*
     * Not getrandom(), which is a cancellation point. Early in boot, or in a sandbox, the time and
     * the stack's random place have to do.
     */
    if (syscall(SYS_getrandom, &seed, sizeof seed, GRND_NONBLOCK) != (long)sizeof seed)
        seed = clock_now() ^ ((uint64_t)(uintptr_t)&seed << 20);
    errno = saved_errno;
    return seed;
}
