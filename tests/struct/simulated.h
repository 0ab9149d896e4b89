/* The parts of the suite that runs on machine.h. */
#ifndef TESTS_STRUCT_SIMULATED_H
#define TESTS_STRUCT_SIMULATED_H

#include "struct/common.h"
#include "struct/machine.h"
#include "struct/tables.h"
#include "support/suite.h"

#include <conclock.h>

void add_cpu_tests(TCase *tcase);
void add_memory_tests(TCase *tcase);
void add_table_shape_tests(TCase *tcase);

#endif
