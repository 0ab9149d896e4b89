/*
 * What every program here has in common. A program is a list of scenarios that use nothing of
 * libconclock's; each runs in a process of its own, and passes by returning.
 */
#ifndef TESTS_PROGRAMS_SCENARIO_H
#define TESTS_PROGRAMS_SCENARIO_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct scenario {
    const char *name;
    void (*run)(void);
};

struct topic {
    const char *name;
    const struct scenario *scenarios;
};

/* The program's own. This list, and each topic's, ends with a null name. */
extern const struct topic topics[];

#define SCENARIO(function)                                                                         \
    {                                                                                              \
#function, function                                                                        \
    }
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Has a function called before the constructor of any library, a preloaded one included. */
#define BEFORE_CONSTRUCTORS(function)                                                              \
    __attribute__((                                                                                \
        used, section(".preinit_array"))) static __typeof__(function) *const early_call = function

/* These may be used in any thread, in a signal handler and inside malloc. */
#define EXPECT(condition) expect_equal(!!(condition), true, #condition, __FILE__, __LINE__)
#define EQUAL(actual, expected) expect_equal(actual, expected, #actual, __FILE__, __LINE__)

/* Makes a call and gives its result. The scenario fails if the call changed errno. */
#define CALL(call) (mark_errno(), expect_errno_kept(call, #call, __FILE__, __LINE__))
#define RETURNS(call, expected) expect_equal(CALL(call), expected, #call, __FILE__, __LINE__)
#define OK(call) expect_equal(CALL(call), 0, #call, __FILE__, __LINE__)

void expect_equal(int64_t actual, int64_t expected, const char *text, const char *file, int line);
void mark_errno(void);
int expect_errno_kept(int result, const char *text, const char *file, int line);

/* Ends the scenario because this machine cannot run it. */
__attribute__((noreturn)) void skip(const char *reason);

/* Whether a stress loop has time for another round: for STRESS_MS from the first call. */
bool time_remains(void);

/* Fails unless the function is in the file that PROVIDER names; without PROVIDER, in libc. */
void expect_provided(const char *name, void (*function)(void));

/* The same, for the current version of every call that the shims replace. */
void expect_all_provided(void);

#ifdef __cplusplus
}
#endif

#endif
