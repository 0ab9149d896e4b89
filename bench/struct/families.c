#include "frame/family.h"

const struct family *const struct_families[] = {NULL};
