#include "sys/percpu.h"

#include <errno.h>
#include <sched.h>
#include <unistd.h>

/* Weak, so that one binary also runs on a glibc from before 2.35. */
extern const ptrdiff_t libc_rseq_offset __asm__("__rseq_offset") __attribute__((weak));
extern const unsigned int libc_rseq_size __asm__("__rseq_size") __attribute__((weak));

_Atomic ptrdiff_t percpu_area;
static _Atomic uint32_t cpus;

/* musl counts only the CPUs in the affinity mask, so their numbers are looked at too. */
static uint32_t count_cpus(void)
{
    const int saved_errno = errno;
    const long configured = sysconf(_SC_NPROCESSORS_CONF);
    uint32_t count = configured > 0 ? (uint32_t)configured : 1;
    cpu_set_t usable;

    if (sched_getaffinity(0, sizeof usable, &usable) == 0)
        for (uint32_t cpu = count; cpu < CPU_SETSIZE; cpu++)
            if (CPU_ISSET(cpu, &usable))
                count = cpu + 1;
    errno = saved_errno;
    return count;
}

uint32_t percpu_count(void)
{
    uint32_t known = atom_load(&cpus, ACQUIRE);

    if (LIKELY(known != 0))
        return known;
    if (PERCPU_RSEQ && &libc_rseq_size != NULL && libc_rseq_size != 0)
        atom_store(&percpu_area, libc_rseq_offset, RELAXED);

    const uint32_t counted = count_cpus();

    return atom_cas(&cpus, &known, counted, ACQ_REL, ACQUIRE) ? counted : known;
}

uint32_t percpu_current(void)
{
    const int saved_errno = errno;
    const uint32_t cpu = (uint32_t)sched_getcpu();
    const uint32_t count = percpu_count();

    errno = saved_errno;
    return LIKELY(cpu < count) ? cpu : cpu % count;
}
