/*
 * A chain of blocks behind an empty head block, newest entry first. The policies differ only in
 * how many entries a block holds, and in whether a walk takes each block's lock or keeps the
 * head's.
 *
 * A walk takes the next lock before it releases the one that it has, so no walk overtakes another.
 * And only the holder of a block's lock can be waiting for the next block's, so whoever holds both
 * may unlink the second and free it.
 */
#include "base/annotate.h"
#include "lock/twophase.h"
#include "sys/memory.h"

#include <conclock/list.h>

/* Entries in a block. Fewer spends a walk on locking; more keeps walks further apart. */
#define BLOCK_CAPACITY 32U

struct entry {
    uint64_t key;
    void *value;
};

struct block {
    struct twophase lock;
    struct block *next;
    uint32_t count;
    /* Oldest first. */
    struct entry entries[];
};

struct conclock_list {
    struct block *head;
    uint32_t capacity;
    bool one_lock;
    _Atomic size_t count;
};

static struct block *create_block(uint32_t capacity)
{
    return memory_allocate_zeroed(sizeof(struct block) + capacity * sizeof(struct entry),
                                  _Alignof(struct block));
}

/* Starts a walk. */
static struct block *enter(conclock_list_t *list)
{
    twophase_lock(&list->head->lock);
    return list->head;
}

/* Takes hold of the block after one that is held, if there is one. */
static struct block *hold_next(const conclock_list_t *list, const struct block *block)
{
    if (block->next != NULL && !list->one_lock)
        twophase_lock(&block->next->lock);
    return block->next;
}

/* Lets go of one of two held blocks. */
static void let_go(const conclock_list_t *list, struct block *block)
{
    if (block != NULL && !list->one_lock)
        twophase_unlock(&block->lock);
}

/* Ends a walk that holds one block. */
static void leave(conclock_list_t *list, struct block *block)
{
    annotate_acquire(list);
    annotate_release(list);
    twophase_unlock(list->one_lock ? &list->head->lock : &block->lock);
}

/* Moves a walk on. At the end of the list it returns false and stays where it is. */
static bool advance(const conclock_list_t *list, struct block **block)
{
    struct block *const next = hold_next(list, *block);

    if (next == NULL)
        return false;
    let_go(list, *block);
    *block = next;
    return true;
}

static struct entry *find(struct block *block, uint64_t key)
{
    for (uint32_t index = block->count; index-- > 0;)
        if (block->entries[index].key == key)
            return &block->entries[index];
    return NULL;
}

/*
 * Volatile, so that the compiler makes no memmove() of a loop of these: a program's
 * ThreadSanitizer would see that call, and not the locks around it.
 */
static void copy_entry(volatile struct entry *to, const struct entry *from)
{
    to->key = from->key;
    to->value = from->value;
}

/* Takes an entry out. Returns the block if it could then be emptied into the one before it. */
static struct block *erase(const conclock_list_t *list, struct block *before, struct block *block,
                           struct entry *entry)
{
    block->count--;
    for (; entry < &block->entries[block->count]; entry++)
        copy_entry(entry, entry + 1);

    const uint32_t room = before == list->head ? 0 : list->capacity - before->count;

    if (block->count > room)
        return NULL;
    for (uint32_t index = before->count; index-- > 0;)
        copy_entry(&before->entries[block->count + index], &before->entries[index]);
    for (uint32_t index = 0; index < block->count; index++)
        copy_entry(&before->entries[index], &block->entries[index]);
    before->count += block->count;
    before->next = block->next;
    return block;
}

conclock_list_t *conclock_list_create(conclock_list_policy_t policy)
{
    if (policy != CONCLOCK_LIST_ONE_LOCK && policy != CONCLOCK_LIST_HAND_OVER_HAND &&
        policy != CONCLOCK_LIST_HYBRID)
        return NULL;

    conclock_list_t *const list = memory_allocate_zeroed(sizeof *list, _Alignof(conclock_list_t));

    if (list == NULL)
        return NULL;
    list->capacity = policy == CONCLOCK_LIST_HAND_OVER_HAND ? 1 : BLOCK_CAPACITY;
    list->one_lock = policy == CONCLOCK_LIST_ONE_LOCK;
    list->head = create_block(0);
    if (list->head != NULL)
        return list;
    memory_free(list);
    return NULL;
}

void conclock_list_destroy(conclock_list_t *list, void (*release)(void *value))
{
    if (list == NULL)
        return;
    annotate_acquire(list);
    for (struct block *block = list->head; block != NULL;) {
        struct block *const next = block->next;

        for (uint32_t index = block->count; release != NULL && index-- > 0;)
            release(block->entries[index].value);
        memory_free(block);
        block = next;
    }
    memory_free(list);
}

/* Puts the entry in `fresh`, or if that is null in the first block, provided that it has room. */
static bool try_insert(conclock_list_t *list, struct entry entry, struct block *fresh)
{
    struct block *const head = enter(list);

    annotate_release(list);
    if (fresh != NULL) {
        fresh->next = head->next;
        head->next = fresh;
    }

    struct block *const first = hold_next(list, head);
    const bool fits = first != NULL && first->count < list->capacity;

    if (fits) {
        first->entries[first->count++] = entry;
        atom_add(&list->count, 1, SEQ_CST);
    }
    let_go(list, first);
    leave(list, head);
    return fits;
}

int conclock_list_insert(conclock_list_t *list, uint64_t key, void *value)
{
    const struct entry entry = {key, value};

    if (list->capacity > 1 && try_insert(list, entry, NULL))
        return 0;

    struct block *const fresh = create_block(list->capacity);

    return fresh != NULL && try_insert(list, entry, fresh) ? 0 : ENOMEM;
}

bool conclock_list_get(conclock_list_t *list, uint64_t key, void **value)
{
    struct block *block = enter(list);
    const struct entry *entry = NULL;

    while (entry == NULL && advance(list, &block))
        entry = find(block, key);
    if (entry != NULL && value != NULL)
        *value = entry->value;
    leave(list, block);
    return entry != NULL;
}

bool conclock_list_remove(conclock_list_t *list, uint64_t key, void **value)
{
    struct block *before = enter(list);

    for (struct block *block = NULL; (block = hold_next(list, before)) != NULL; before = block) {
        struct entry *const entry = find(block, key);

        if (entry == NULL) {
            let_go(list, before);
            continue;
        }
        if (value != NULL)
            *value = entry->value;

        struct block *const unlinked = erase(list, before, block, entry);

        annotate_release(list);
        atom_sub(&list->count, 1, SEQ_CST);
        let_go(list, block);
        leave(list, before);
        memory_free(unlinked);
        return true;
    }
    leave(list, before);
    return false;
}

size_t conclock_list_count(const conclock_list_t *list)
{
    const size_t count = atom_load(&list->count, SEQ_CST);

    annotate_acquire(list);
    return count;
}

bool conclock_list_visit(conclock_list_t *list, conclock_list_visitor_t visitor, void *context)
{
    struct block *block = enter(list);
    bool go_on = true;

    while (go_on && advance(list, &block)) {
        annotate_acquire(list);
        for (uint32_t index = block->count; go_on && index-- > 0;)
            go_on = visitor(block->entries[index].key, block->entries[index].value, context);
        annotate_release(list);
    }
    leave(list, block);
    return go_on;
}
