#include "cli/frame.h"

#include "cli/memory.h"
#include "cli/spelling.h"
#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this many bytes, a C++ name hides the file and line that follow it. */
#define LONG_LABEL 72

char *frame_label(const struct frame *frame)
{
    if (frame->function != NULL)
        return format("%s", frame->function);
    if (frame->module != NULL)
        return format("%s+0x%" PRIx64, basename(frame->module), frame->address);
    return format("0x%" PRIx64, frame->address);
}

static int compare_text(const char *first, const char *second)
{
    return strcmp(first != NULL ? first : "", second != NULL ? second : "");
}

static int frame_compare(const struct frame *first, const struct frame *second)
{
    if (first->line != second->line)
        return first->line < second->line ? -1 : 1;
    if (first->line == 0 && first->address != second->address)
        return first->address < second->address ? -1 : 1;

    int order = compare_text(first->function, second->function);

    if (order == 0)
        order = compare_text(first->file, second->file);
    return order != 0 ? order : compare_text(first->module, second->module);
}

int stack_compare(const struct stack *first, const struct stack *second)
{
    for (size_t index = 0; index < first->depth && index < second->depth; index++) {
        const int order = frame_compare(first->frames[index], second->frames[index]);

        if (order != 0)
            return order;
    }
    return (first->depth > second->depth) - (first->depth < second->depth);
}

static void frame_print(FILE *stream, const struct frame *frame, int indent)
{
    char *label = frame_label(frame);

    if (strlen(label) > LONG_LABEL)
        drop_arguments(label);
    text_print(stream, STYLE_PLAIN, "%*s%s", indent, "", label);
    if (frame->file != NULL)
        text_print(stream, STYLE_DIM, "  %s:%u", frame->file, frame->line);
    else if (frame->function != NULL && frame->module != NULL)
        text_print(stream, STYLE_DIM, "  %s", basename(frame->module));
    fputc('\n', stream);
    free(label);
}

void stack_print(FILE *stream, const struct stack *stack, int indent, size_t most)
{
    size_t count = 0;

    if (stack->depth == 0) {
        text_print(stream, STYLE_DIM, "%*s(no stack was recorded)\n", indent, "");
        return;
    }
    for (size_t index = 0; index < stack->depth; index++) {
        /* The first frame is a standard one only if all are. */
        if (stack->frames[index]->standard && !stack->frames[0]->standard)
            continue;
        if (count++ < most)
            frame_print(stream, stack->frames[index], indent);
    }
    if (count > most)
        text_print(stream, STYLE_DIM, "%*s... %zu more\n", indent, "", count - most);
}

void stack_json(struct json *json, const char *key, const struct stack *stack)
{
    json_begin_array(json, key);
    for (size_t index = 0; index < stack->depth; index++) {
        const struct frame *frame = stack->frames[index];

        json_begin_object(json, NULL);
        json_string(json, "function", frame->function);
        json_string(json, "file", frame->file);
        if (frame->line != 0)
            json_unsigned(json, "line", frame->line);
        else
            json_null(json, "line");
        json_string(json, "module", frame->module);
        json_address(json, "address", frame->address);
        json_bool(json, "inlined", frame->inlined);
        json_end_object(json);
    }
    json_end_array(json);
}
