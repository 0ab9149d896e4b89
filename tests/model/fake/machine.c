/*
 * These replace the files of lib/sys that ask about the machine once for all runs, or whose answers
 * would differ from one run to the next: cpu.c, entropy.c, percpu.c and vdso.c.
 */
#include "fake.h"
#include "sys/clock.h"
#include "sys/cpu.h"
#include "sys/entropy.h"
#include "sys/percpu.h"
#include "sys/vdso.h"

/* No restartable sequences: the scheduler cannot see into their assembly. */
_Atomic ptrdiff_t percpu_area;

void cpu_yield(void)
{
    model_system_call("sched_yield");
    model_relax();
}

bool cpu_is_alone(void)
{
    static int answer = -1;

    if (answer < 0)
        answer = model_choose(2);
    return answer == 1;
}

uint32_t percpu_count(void)
{
    return model_crowd() != 0 ? (uint32_t)model_crowd() : 2;
}

uint32_t percpu_current(void)
{
    return (uint32_t)model_self() % percpu_count();
}

uint64_t entropy_seed(void)
{
    return UINT64_C(0x243f6a8885a308d3);
}

void *vdso_find(const char *name)
{
    (void)name;
    return (void *)fake_clock_gettime;
}

/* Once for all runs, or each would begin with a race to choose. */
__attribute__((constructor)) static void choose_the_clock(void)
{
    clock_now();
}
