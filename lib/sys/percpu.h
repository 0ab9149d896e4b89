/*
 * Data for each CPU: how many there are, which one this is, and an addition that needs no atomic
 * instruction because the kernel abandons it if the thread is interrupted (rseq(2), on x86-64).
 */
#ifndef CONCLOCK_SYS_PERCPU_H
#define CONCLOCK_SYS_PERCPU_H

#include "base/atomic.h"
#include "base/attributes.h"

#if defined(__x86_64__) && defined(__LP64__) && defined(__GLIBC__)
#define PERCPU_RSEQ 1
#else
#define PERCPU_RSEQ 0
#endif

/* Where libc keeps a thread's `struct rseq`, from the thread pointer; zero if it keeps none. */
extern _Atomic ptrdiff_t percpu_area INTERNAL(percpu_area);

/*
 * How many CPUs to make room for, whatever the affinity mask is today. It never changes, and some
 * machines still have a CPU with a higher number. Must be called before anything below.
 */
uint32_t percpu_count(void) INTERNAL(percpu_count);

/* The CPU that the caller was on a moment ago, folded to less than percpu_count(). */
uint32_t percpu_current(void) INTERNAL(percpu_current);

/*
 * What percpu_add() adds to. Any other change needs the cell closed: set `closed`, and then see
 * from percpu_number() that this thread is on the cell's CPU, where no addition can then be half
 * done. From there on any CPU will do. Clearing `closed`, with release, reopens it.
 */
struct percpu_cell {
    _Atomic uint64_t value;
    _Atomic uint64_t origin;
    _Atomic uint32_t closed;
};

/* Whether this process has percpu_add(). */
static inline bool percpu_restartable(void)
{
    return PERCPU_RSEQ && atom_load(&percpu_area, RELAXED) != 0;
}

#if PERCPU_RSEQ

/* The number to give percpu_add(). Not folded, and huge in a thread that has given up its rseq. */
static inline uint32_t percpu_number(void)
{
    uint32_t cpu = 0;

    __asm__ volatile("movl %%fs:4(%1), %0"
                     : "=r"(cpu)
                     : "r"(atom_load(&percpu_area, RELAXED))
                     : "memory");
    return cpu;
}

/*
 * Adds to the value if the caller is on that CPU and is not interrupted, the cell is open, and the
 * result is at most `reach` from the origin, either way. Otherwise it returns false.
 *
 * The area has the CPU's number at offset 4, and at 8 a pointer to the description of the running
 * sequence. That is cleared afterwards, because the kernel would follow it after a dlclose().
 */
static inline bool percpu_add(uint32_t cpu, struct percpu_cell *cell, uint64_t amount,
                              uint64_t reach)
{
    __asm__ goto(".pushsection .data.rel.ro, \"aw\"\n"
                 ".balign 32\n"
                 "3: .long 0, 0\n"
                 ".quad 1f, 2f - 1f, 4f\n" /* start, length, and where to go if abandoned */
                 ".popsection\n"
                 "leaq 3b(%%rip), %%rax\n"
                 "movq %%rax, %%fs:8(%[area])\n"
                 "1: cmpl %[cpu], %%fs:4(%[area])\n"
                 "jne 4f\n"
                 "cmpl $0, %c[closed](%[cell])\n"
                 "jne 4f\n"
                 "movq (%[cell]), %%rax\n"
                 "addq %[amount], %%rax\n"
                 "leaq (%%rax, %[reach]), %%rcx\n"
                 "subq %c[origin](%[cell]), %%rcx\n"
                 "cmpq %[width], %%rcx\n"
                 "ja 4f\n"
                 "movq %%rax, (%[cell])\n"
                 "2: movq $0, %%fs:8(%[area])\n"
                 ".pushsection .text.conclock_abandoned, \"ax\"\n"
                 ".byte 0x0f, 0xb9, 0x3d\n" /* a trap whose operand is the signature */
                 ".long 0x53053053\n"       /* that libc registered */
                 "4: movq $0, %%fs:8(%[area])\n"
                 "jmp %l[abandoned]\n"
                 ".popsection"
                 :
                 : [area] "r"(atom_load(&percpu_area, RELAXED)), [cpu] "r"(cpu), [cell] "r"(cell),
                   [amount] "r"(amount), [reach] "r"(reach), [width] "r"(2 * reach),
                   [origin] "i"(offsetof(struct percpu_cell, origin)),
                   [closed] "i"(offsetof(struct percpu_cell, closed))
                 : "rax", "rcx", "cc", "memory"
                 : abandoned);
    return true;
abandoned:
    return false;
}

#else

static inline uint32_t percpu_number(void)
{
    return UINT32_MAX;
}

static inline bool percpu_add(uint32_t cpu, struct percpu_cell *cell, uint64_t amount,
                              uint64_t reach)
{
    (void)cpu;
    (void)cell;
    (void)amount;
    (void)reach;
    return false;
}

#endif

#endif
