#include "struct/structures.h"

Suite *make_suite(void)
{
    Suite *const suite = suite_create("structures");

    add_counter_tests(add_case(suite, "counters"));
    add_list_tests(add_case(suite, "list"));
    add_queue_tests(add_case(suite, "queue"));
    add_channel_tests(add_case(suite, "channel"));
    add_table_tests(add_case(suite, "table"));
    add_table_thread_tests(add_case(suite, "table threads"));
    add_linearizability_tests(add_case(suite, "linearizability"));
    return suite;
}
