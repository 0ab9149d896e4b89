#include "cli/frame.h"

#include "cli/memory.h"
#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

char *frame_label(const struct frame *frame)
{
    if (frame->function != NULL)
        return format("%s", frame->function);
    if (frame->module != NULL)
        return format("%s+0x%" PRIx64, basename(frame->module), frame->address);
    return format("0x%" PRIx64, frame->address);
}

static void frame_print(FILE *stream, const struct frame *frame, int indent)
{
    char *label = frame_label(frame);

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
