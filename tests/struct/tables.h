/* The map and the dict behind one interface, so that each test runs on both. */
#ifndef TESTS_STRUCT_TABLES_H
#define TESTS_STRUCT_TABLES_H

#include <conclock/map.h>

#define TABLE_KINDS 2

struct table_kind {
    void *(*create)(size_t expected);
    void (*destroy)(void *table, void (*release)(void *value));
    int (*insert)(void *table, uint64_t key, void *value);
    int (*put)(void *table, uint64_t key, void *value, void **replaced);
    bool (*get)(void *table, uint64_t key, void **value);
    bool (*remove)(void *table, uint64_t key, void **value);
    int (*update)(void *table, uint64_t key, conclock_map_updater_t updater, void *context);
    size_t (*count)(void *table);
    bool (*visit)(void *table, conclock_map_visitor_t visitor, void *context);
};

extern const struct table_kind table_kinds[TABLE_KINDS];

#endif
