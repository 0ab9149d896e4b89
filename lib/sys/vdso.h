/* The functions that the kernel maps into every process. */
#ifndef CONCLOCK_SYS_VDSO_H
#define CONCLOCK_SYS_VDSO_H

#include "base/attributes.h"

/* Null if there is no such function, as under most emulators. Takes no lock and calls no kernel. */
void *vdso_find(const char *name) INTERNAL(vdso_find);

#endif
