/* Named stacks, and how reports show them. The strings are the program's, and may hold any byte. */
#ifndef CONCLOCK_CLI_FRAME_H
#define CONCLOCK_CLI_FRAME_H

#include "cli/json.h"

struct frame {
    /* Each of these is null, or zero, when it is not known. */
    char *function;
    char *file;
    unsigned line;
    const char *module;
    /* An address within the call instruction: the module's own, if there is a module. */
    uint64_t address;
    /* Whether the compiler put this function into the next frame's. */
    bool inlined;
    /* Whether it belongs to the C or C++ standard library or their like. */
    bool standard;
};

/* Innermost first. */
struct stack {
    const struct frame **frames;
    size_t depth;
};

/* Returns a new string: the function or, for want of one, something like "pigz+0x5b21". */
char *frame_label(const struct frame *frame);

/* Orders stacks. Those that have the same functions and lines are equal. */
int stack_compare(const struct stack *first, const struct stack *second);

/* One line for each frame, after `indent` spaces. Leaves out standard frames, and any past `most`.
 */
void stack_print(FILE *stream, const struct stack *stack, int indent, size_t most);

/* An array of every frame. */
void stack_json(struct json *json, const char *key, const struct stack *stack);

#endif
