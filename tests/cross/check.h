/*
 * A stand-in for the part of Check that the suites use, for targets where Check is not packaged.
 * Like Check, it runs each test in a process of its own, with a time limit. Configure with
 *
 *     CHECK_CFLAGS=-I$srcdir/tests/cross CHECK_LIBS=-lm
 */
#ifndef TESTS_CROSS_CHECK_H
#define TESTS_CROSS_CHECK_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    const char *name;
    void (*body)(int);
} TTest;

#define START_TEST(name)                                                                           \
    static void name##_body(int _i);                                                               \
    static const TTest *const name = &(const TTest){#name, name##_body};                           \
    static void name##_body(int _i __attribute__((unused)))
#define END_TEST

#define ck_abort_msg(...)                                                                          \
    (fprintf(stderr, "%s:%d: ", __FILE__, __LINE__), fprintf(stderr, __VA_ARGS__),                 \
     fputc('\n', stderr), _exit(1))
#define ck_assert_msg(condition, ...) ((condition) ? (void)0 : ck_abort_msg(__VA_ARGS__))
#define ck_assert(condition) ck_assert_msg(condition, "not true: %s", #condition)

#define ck_assert_int_eq(a, b) ck_assert((intmax_t)(a) == (intmax_t)(b))
#define ck_assert_int_ne(a, b) ck_assert((intmax_t)(a) != (intmax_t)(b))
#define ck_assert_int_lt(a, b) ck_assert((intmax_t)(a) < (intmax_t)(b))
#define ck_assert_int_le(a, b) ck_assert((intmax_t)(a) <= (intmax_t)(b))
#define ck_assert_int_gt(a, b) ck_assert((intmax_t)(a) > (intmax_t)(b))
#define ck_assert_int_ge(a, b) ck_assert((intmax_t)(a) >= (intmax_t)(b))
#define ck_assert_uint_eq(a, b) ck_assert((uintmax_t)(a) == (uintmax_t)(b))
#define ck_assert_uint_ne(a, b) ck_assert((uintmax_t)(a) != (uintmax_t)(b))
#define ck_assert_uint_lt(a, b) ck_assert((uintmax_t)(a) < (uintmax_t)(b))
#define ck_assert_uint_le(a, b) ck_assert((uintmax_t)(a) <= (uintmax_t)(b))
#define ck_assert_uint_gt(a, b) ck_assert((uintmax_t)(a) > (uintmax_t)(b))
#define ck_assert_uint_ge(a, b) ck_assert((uintmax_t)(a) >= (uintmax_t)(b))
#define ck_assert_double_lt(a, b) ck_assert((double)(a) < (double)(b))
#define ck_assert_ptr_eq(a, b) ck_assert((const void *)(a) == (const void *)(b))
#define ck_assert_ptr_ne(a, b) ck_assert((const void *)(a) != (const void *)(b))
#define ck_assert_ptr_null(a) ck_assert_ptr_eq(a, NULL)
#define ck_assert_ptr_nonnull(a) ck_assert_ptr_ne(a, NULL)
#define ck_assert_str_eq(a, b) ck_assert(strcmp(a, b) == 0)

/* A test runs as soon as it is added, so a suite and its runner are only a tally. */
typedef struct {
    int run;
    int failed;
} Suite, SRunner;

typedef struct {
    const char *name;
    Suite *suite;
    double seconds;
    void (*set_up)(void);
    void (*tear_down)(void);
} TCase;

static inline Suite *suite_create(const char *name)
{
    printf("Running suite: %s\n", name);
    return calloc(1, sizeof(Suite));
}

static inline TCase *tcase_create(const char *name)
{
    TCase *tcase = calloc(1, sizeof *tcase);

    tcase->name = name;
    return tcase;
}

static inline void tcase_set_timeout(TCase *tcase, double seconds)
{
    tcase->seconds = seconds;
}

static inline void suite_add_tcase(Suite *suite, TCase *tcase)
{
    tcase->suite = suite;
}

static inline void tcase_add_checked_fixture(TCase *tcase, void (*set_up)(void),
                                             void (*tear_down)(void))
{
    tcase->set_up = set_up;
    tcase->tear_down = tear_down;
}

/* Returns the wait status of the test's process. */
static inline int run_test(const TCase *tcase, const TTest *test, int index)
{
    int status = -1;

    fflush(NULL);

    const time_t start = time(NULL);
    const pid_t child = fork();

    if (child == 0) {
        setpgid(0, 0);
        if (tcase->set_up != NULL)
            tcase->set_up();
        test->body(index);
        if (tcase->tear_down != NULL)
            tcase->tear_down();
        _exit(0);
    }
    for (; child > 0 && waitpid(child, &status, WNOHANG) == 0; usleep(500))
        if (difftime(time(NULL), start) > tcase->seconds)
            kill(-child, SIGKILL);
    return status;
}

static inline void tcase_add_loop_test(TCase *tcase, const TTest *test, int first, int end)
{
    const char *chosen = getenv("CK_RUN_CASE");

    if (chosen != NULL && strcmp(chosen, tcase->name) != 0)
        return;
    for (int index = first; index < end; index++) {
        const int status = run_test(tcase, test, index);

        tcase->suite->run++;
        if (status != 0) {
            tcase->suite->failed++;
            printf("FAILED %s:%s:%d (wait status %#x)\n", tcase->name, test->name, index, status);
        }
    }
}

#define tcase_add_test(tcase, test) tcase_add_loop_test(tcase, test, 0, 1)

#define srunner_create(suite) (suite)
#define srunner_run_all(runner, verbosity)                                                         \
    printf("Checks: %d, Failures: %d\n", (runner)->run, (runner)->failed)
#define srunner_ntests_run(runner) ((runner)->run)
#define srunner_ntests_failed(runner) ((runner)->failed)
#define srunner_free(runner) free(runner)

#endif
