/* What a Check program supplies to the main() that they all share. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

Suite *make_suite(void);

/* Adds a test case whose time limit only a hang can reach. */
TCase *add_case(Suite *suite, const char *name);

#endif
