/*
 * A fork handler alone would come too late: handlers that were registered before ours use locks
 * first, and _Fork() runs none. So the kernel wipes a page for us (MADV_WIPEONFORK, Linux 4.14),
 * and the handler only stands in where it does not: older kernels, and emulators.
 */
#include "sys/thread.h"

#include <errno.h>
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>

struct fork_page fork_page;
THREAD_LOCAL struct thread_identity thread_identity = {UINT32_MAX, 0};

static _Atomic uint32_t generations_issued;
static _Atomic bool wipe_requested;

uint32_t fork_generation_renew(void)
{
    /* Children inherit the advice, so only the first process makes this call. */
    if (!atom_load(&wipe_requested, ACQUIRE)) {
        const int saved_errno = errno;

        madvise(&fork_page, sizeof fork_page, MADV_WIPEONFORK);
        errno = saved_errno;
        atom_store(&wipe_requested, true, RELEASE);
    }

    const uint32_t fresh = atom_add(&generations_issued, 1, RELAXED) + 1;
    uint32_t current = 0;

    return atom_cas(&fork_page.generation, &current, fresh, ACQ_REL, ACQUIRE) ? fresh : current;
}

uint32_t thread_identify(void)
{
    const uint32_t generation = fork_generation();
    clockid_t clock = 0;

    /* A thread's CPU clock is its complemented id above three bits of type, and libc knows it. */
    pthread_getcpuclockid(pthread_self(), &clock);
    const uint32_t id = ~(uint32_t)clock >> 3;

    atom_store(&thread_identity.id, id, RELAXED);
    atomic_signal_fence(RELEASE);
    atom_store(&thread_identity.generation, generation, RELAXED);
    return id;
}

static void mark_page(void)
{
    atom_store(&fork_page.marked, true, RELAXED);
}

static void wipe_page_if_kernel_did_not(void)
{
    if (atom_load(&fork_page.marked, RELAXED))
        atom_store(&fork_page.generation, 0, RELAXED);
}

__attribute__((constructor)) static void watch_for_forks(void)
{
    /* Now, because a sandbox that the program enters later may forbid madvise. */
    fork_generation();
    pthread_atfork(mark_page, NULL, wipe_page_if_kernel_did_not);
}
