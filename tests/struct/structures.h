/* The parts of the suite that goes through the public interface. */
#ifndef TESTS_STRUCT_STRUCTURES_H
#define TESTS_STRUCT_STRUCTURES_H

#include "struct/common.h"
#include "support/suite.h"

#include <conclock.h>

void add_counter_tests(TCase *tcase);
void add_list_tests(TCase *tcase);
void add_queue_tests(TCase *tcase);
void add_channel_tests(TCase *tcase);
void add_table_tests(TCase *tcase);
void add_table_thread_tests(TCase *tcase);
void add_linearizability_tests(TCase *tcase);

#endif
