/* Which executable or library an address is in. Like region.h, this is safe from inside malloc. */
#ifndef CONCLOCK_PROF_MODULE_H
#define CONCLOCK_PROF_MODULE_H

#include "prof/format.h"

/* For code or for a global. An address on the heap or on a stack has no module. */
struct place module_place(void *address) INTERNAL(module_place);

#endif
