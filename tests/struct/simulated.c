#include "struct/simulated.h"

Suite *make_suite(void)
{
    Suite *const suite = suite_create("simulated");

    add_cpu_tests(add_case(suite, "cpus"));
    add_memory_tests(add_case(suite, "memory"));
    add_table_shape_tests(add_case(suite, "table shape"));
    return suite;
}
