#include "cli/names.h"

#include "cli/memory.h"
#include "cli/module.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

/* The frames at one return address: more than one where functions were inlined. */
struct call {
    struct place place;
    struct frame *frames;
    size_t count;
};

struct named_stack {
    /* The ids of the restored frame, or zero, and of the stack. */
    uint64_t ids[2];
    struct stack stack;
};

struct names {
    const struct snapshot *snapshot;
    /* One for each record, opened on first use. */
    struct module **modules;
    /* Trees of tsearch(3), whose items start with a key of two words. */
    void *calls;
    void *stacks;
};

static int compare_keys(const void *left, const void *right)
{
    return memcmp(left, right, 2 * sizeof(uint64_t));
}

static void *tree_find(void *const *tree, const void *key)
{
    void *const *node = tfind(key, tree, compare_keys);

    return node != NULL ? *node : NULL;
}

struct names *names_create(const struct snapshot *snapshot)
{
    struct names *names = allocate(1, sizeof *names);

    names->snapshot = snapshot;
    names->modules = allocate(snapshot->count, sizeof(struct module *));
    return names;
}

static void free_call(void *item)
{
    struct call *call = item;

    for (size_t index = 0; index < call->count; index++) {
        free(call->frames[index].function);
        free(call->frames[index].file);
    }
    free(call->frames);
    free(call);
}

static void free_stack(void *item)
{
    free(((struct named_stack *)item)->stack.frames);
    free(item);
}

void names_destroy(struct names *names)
{
    tdestroy(names->stacks, free_stack);
    tdestroy(names->calls, free_call);
    for (size_t index = 0; index < names->snapshot->count; index++)
        module_close(names->modules[index]);
    free(names->modules);
    free(names);
}

static struct module *find_module(struct names *names, uint64_t id)
{
    const struct record *record = snapshot_find(names->snapshot, id);
    struct module_record whole = {0};

    if (record_body(record, RECORD_MODULE, offsetof(struct module_record, path)) == NULL)
        return NULL;

    struct module **module = &names->modules[record - names->snapshot->records];

    if (*module == NULL) {
        /* The last byte stays zero, and ends the path. */
        memcpy(&whole, record->body, record->size < sizeof whole ? record->size : sizeof whole - 1);
        *module = module_open(&whole);
    }
    return *module;
}

static const struct call *find_call(struct names *names, struct place place)
{
    struct call *call = tree_find(&names->calls, &place);

    if (call == NULL) {
        call = allocate(1, sizeof *call);
        call->place = place;
        call->count =
            module_frames(find_module(names, place.module), place.address - 1, &call->frames);
        tsearch(call, &names->calls, compare_keys);
    }
    return call;
}

static bool is_standard(struct names *names, struct place place)
{
    return module_is_standard(find_module(names, place.module));
}

/* Leaves out the frames that start every thread, and with them the need to read libc's symbols. */
static size_t depth_from_start(struct names *names, const struct place *places, size_t whole)
{
    size_t depth = whole;

    /* The main thread starts in the executable, at _start, and goes through libc to main. */
    if (depth > 2 && is_standard(names, places[depth - 2]))
        depth--;
    while (depth > 0 && is_standard(names, places[depth - 1]))
        depth--;
    return depth > 0 ? depth : whole;
}

static void append_frames(struct names *names, struct stack *stack, uint64_t id, size_t most)
{
    const struct record *record = snapshot_find(names->snapshot, id);
    const struct place *places = record_body(record, RECORD_STACK, sizeof *places);
    const size_t stored = places != NULL ? record->size / sizeof *places : 0;
    const size_t depth = depth_from_start(names, places, stored < most ? stored : most);

    for (size_t at = 0; at < depth; at++) {
        const struct call *call = find_call(names, places[at]);

        for (size_t index = 0; index < call->count; index++) {
            stack->frames = grow(stack->frames, stack->depth, sizeof(struct frame *));
            stack->frames[stack->depth++] = &call->frames[index];
        }
    }
}

static void skip_wrappers(struct stack *stack)
{
    for (size_t first = 0; first < stack->depth; first++) {
        if (!stack->frames[first]->standard) {
            stack->depth -= first;
            memmove(stack->frames, stack->frames + first, stack->depth * sizeof(struct frame *));
            return;
        }
    }
}

static const struct stack *find_stack(struct names *names, uint64_t restored, uint64_t id)
{
    const struct named_stack key = {.ids = {restored, id}};
    struct named_stack *named = tree_find(&names->stacks, &key);

    if (named == NULL) {
        named = allocate(1, sizeof *named);
        *named = key;
        append_frames(names, &named->stack, restored, 1);
        append_frames(names, &named->stack, id, STACK_DEPTH);
        skip_wrappers(&named->stack);
        tsearch(named, &names->stacks, compare_keys);
    }
    return &named->stack;
}

const struct stack *names_stack(struct names *names, uint64_t id)
{
    return find_stack(names, 0, id);
}

const struct stack *names_stack_after(struct names *names, uint64_t id, uint64_t earlier,
                                      uint64_t depth)
{
    const struct place *call = snapshot_body(names->snapshot, earlier, RECORD_STACK, sizeof *call);
    const bool is_missing =
        call != NULL && depth != 0 &&
        module_frame_size(find_module(names, call->module), call->address - 1) == depth;

    return find_stack(names, is_missing ? earlier : 0, id);
}

char *names_global(struct names *names, struct place place)
{
    struct module *module = find_module(names, place.module);

    return module != NULL ? module_global(module, place.address) : NULL;
}
