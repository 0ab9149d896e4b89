/* The input of flame-graph tools: "outermost;...;innermost;[lock] nanoseconds" for each stack. */
#include "cli/profile.h"

#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>

/* Frees the label. The format has no quoting, so its separator is written as any bad byte is. */
static void write_label(FILE *stream, char *label)
{
    char *escaped = text_escape(label);

    for (const char *next = escaped; *next != '\0'; next++) {
        if (*next == ';')
            fputs("\\x3b", stream);
        else
            fputc(*next, stream);
    }
    free(escaped);
    free(label);
}

static void write_site(FILE *stream, const struct object *object, const struct site *site)
{
    for (size_t depth = site->stack->depth; depth > 0; depth--) {
        write_label(stream, frame_label(site->stack->frames[depth - 1]));
        fputc(';', stream);
    }
    fputc('[', stream);
    write_label(stream, object_label(object));
    fprintf(stream, "] %" PRIu64 "\n", site->time);
}

void profile_write_folded(FILE *stream, const struct profile *profile,
                          const struct profile_run *run)
{
    const struct ranking *ranking =
        run->folded == FOLD_CONDITIONS ? &profile->conditions : &profile->locks;

    for (size_t rank = 0; rank < ranking->count; rank++) {
        const struct object *object = &ranking->items[rank];
        const struct sites *sites =
            run->folded == FOLD_HOLDERS ? &object->holders : &object->waiters;

        for (size_t index = 0; index < sites->count; index++)
            write_site(stream, object, &sites->items[index]);
    }
}
