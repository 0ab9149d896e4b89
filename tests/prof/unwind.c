/* The remembered walk of a stack gives what glibc's backtrace does, whatever the frames are like.
 */
#include "prof/contest.h"
#include "prof/stack.h"
#include "support/suite.h"

#include <alloca.h>
#include <execinfo.h>
#include <signal.h>

static _Thread_local unsigned seed;

static KEPT void compare_stacks(void)
{
    char *captured[STACK_DEPTH];
    void *expected[STACK_DEPTH + 8];
    const size_t depth = stack_capture(CALLER, captured);
    const size_t count = (size_t)backtrace(expected, STACK_DEPTH + 8);
    size_t first = 0;

    while (first < count && expected[first] != captured[0])
        first++;
    EXPECT(depth == (count - first < STACK_DEPTH ? count - first : STACK_DEPTH));
    /* An interrupted instruction is recorded as if it were a call. */
    for (size_t index = 0; index < depth; index++)
        EXPECT((uintptr_t)captured[index] - (uintptr_t)expected[first + index] <= 1);
}

static void descend(unsigned levels);

/* NOLINTBEGIN(misc-no-recursion) */

static KEPT void small_frame(unsigned levels)
{
    descend(levels);
    NO_TAIL_CALL();
}

static KEPT void large_frame(unsigned levels)
{
    char buffer[3000];

    descend(levels);
    __asm__ volatile("" : : "r"(buffer) : "memory");
}

/* What it leaves unwritten still holds the return addresses of earlier calls. */
static KEPT void varying_frame(unsigned levels)
{
    char *buffer = alloca(16 * (1 + (size_t)rand_r(&seed) % 8));

    descend(levels);
    __asm__ volatile("" : : "r"(buffer) : "memory");
}

static KEPT void descend(unsigned levels)
{
    static void (*const frames[])(unsigned) = {small_frame, large_frame, varying_frame};

    if (levels == 0)
        compare_stacks();
    else
        frames[rand_r(&seed) % 3](levels - 1);
    NO_TAIL_CALL();
}

/* NOLINTEND(misc-no-recursion) */

static void *wander(void *first_seed)
{
    seed = *(unsigned *)first_seed;
    for (unsigned round = 0; round < 3000; round++)
        descend(round % 100 == 0 ? STACK_DEPTH : round % 6);
    return NULL;
}

START_TEST(stacks_match_in_every_thread)
{
    unsigned seeds[] = {1, 2, 3};
    const pthread_t first = start_thread(wander, &seeds[0]);
    const pthread_t second = start_thread(wander, &seeds[1]);

    wander(&seeds[2]);
    join_thread(first);
    join_thread(second);
}
END_TEST

static void handle(int signal)
{
    (void)signal;
    descend(2);
}

START_TEST(a_handler_on_its_own_stack_leads_back_to_the_thread)
{
    static char memory[1 << 18];

    /* The first backtrace loads libgcc, which a handler must not do. */
    descend(2);
    ck_assert_int_eq(sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory}, NULL), 0);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_ONSTACK}, NULL);
    for (int round = 0; round < 50; round++)
        ck_assert_int_eq(raise(SIGUSR1), 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("unwind");
    TCase *tests = add_case(suite, "unwind");

    tcase_add_test(tests, stacks_match_in_every_thread);
    tcase_add_test(tests, a_handler_on_its_own_stack_leads_back_to_the_thread);
    return suite;
}
