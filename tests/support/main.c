#include "support/suite.h"

#include <stdlib.h>

TCase *add_case(Suite *suite, const char *name)
{
    TCase *tcase = tcase_create(name);

    /* CK_TIMEOUT_MULTIPLIER scales it. */
    tcase_set_timeout(tcase, 60);
    suite_add_tcase(suite, tcase);
    return tcase;
}

int main(void)
{
    SRunner *runner = srunner_create(make_suite());

    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    int run = srunner_ntests_run(runner);

    srunner_free(runner);
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
