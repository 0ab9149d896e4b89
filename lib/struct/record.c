#include "struct/record.h"

#include "sys/memory.h"

struct size_class {
    uint32_t number;
    size_t bytes;
};

/* Rounds up to three significant bits, which wastes less than a fifth of a block. */
static struct size_class class_of(size_t length)
{
    size_t steps = (sizeof(struct record) + length - 1) / KEY_WORD;
    uint32_t shift = 0;

    for (; steps >= 8; shift++)
        steps /= 2;
    return (struct size_class){4 * shift + (uint32_t)steps, ((steps + 1) << shift) * KEY_WORD};
}

void records_destroy(struct records *records)
{
    for (uint32_t number = 0; number < RECORD_CLASSES; number++) {
        struct pool *const pool = atom_load(&records->pools[number], RELAXED);

        if (pool != NULL)
            pool_destroy(pool);
        memory_free(pool);
    }
}

static struct pool *provide_pool(struct records *records, struct size_class class)
{
    struct pool *installed = atom_load(&records->pools[class.number], ACQUIRE);

    if (LIKELY(installed != NULL))
        return installed;

    struct pool *const pool = memory_allocate_zeroed(sizeof *pool, CACHE_LINE);

    if (pool == NULL)
        return NULL;
    pool_init(pool, class.bytes);
    if (atom_cas(&records->pools[class.number], &installed, pool, ACQ_REL, ACQUIRE))
        return pool;
    memory_free(pool);
    return installed;
}

struct record *record_create(struct records *records, const void *key, size_t length)
{
    struct pool *const pool = provide_pool(records, class_of(length));
    struct record *const record = pool != NULL ? pool_take(pool) : NULL;

    if (record == NULL)
        return NULL;
    atom_store(&record->length, length, RELEASE);
    for (size_t index = 0; index < length / KEY_WORD; index++)
        atom_store(&record->words[index], key_word(key, index), RELEASE);
    if (length % KEY_WORD != 0)
        atom_store(&record->words[length / KEY_WORD], key_tail(key, length), RELEASE);
    return record;
}

struct pool *record_pool(const struct records *records, const struct record *record)
{
    return atom_load(&records->pools[class_of(atom_load(&record->length, RELAXED)).number],
                     RELAXED);
}

void record_destroy(struct records *records, struct record *record)
{
    if (record == NULL)
        return;
    memory_discard(record->words, atom_load(&record->length, RELAXED));
    pool_give(record_pool(records, record), record);
}
