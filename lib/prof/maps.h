/* Reads /proc/self/maps without allocating, and without being a cancellation point. */
#ifndef CONCLOCK_PROF_MAPS_H
#define CONCLOCK_PROF_MAPS_H

#include "base/attributes.h"

/* Finds the file that is mapped at `address`. Cuts a path that is too long. May change errno. */
bool maps_find_path(uintptr_t address, char *path, size_t size) INTERNAL(maps_find_path);

#endif
