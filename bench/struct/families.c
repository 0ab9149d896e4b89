#include "struct/families.h"

const struct family *const struct_families[] = {
    &map_family,     &dict_family,      &grow_family, &queue_family,   &counter_family,
    &updates_family, &threshold_family, &list_family, &inserts_family, NULL,
};
