#include "history.h"

#include <stdio.h>

#define MOST_CALLS 32

struct record {
    struct call call;
    int thread;
    /* One bit for each call that had returned when this one began. */
    uint32_t follows;
};

static GHOST const struct structure *subject;
static GHOST struct record records[MOST_CALLS];
static GHOST int record_count;
static GHOST uint32_t returned;
/* Each thread's calls are records[starts[thread]] up to the next thread's. */
static GHOST int starts[SCRIPT_THREADS + 1];

void *wrap(int value)
{
    static int boxes[MOST_CALLS + 1];

    boxes[value] = value;
    return &boxes[value];
}

int unwrap(const void *item)
{
    return *(const int *)item;
}

static void parse(const char *text, int thread)
{
    for (; text != NULL && *text != '\0'; text++) {
        if (*text >= '0' && *text <= '9') {
            records[record_count - 1].call.digit = *text - '0';
        } else if (*text != ' ') {
            EXPECT(record_count < MOST_CALLS, "the script is too long");
            records[record_count] = (struct record){{*text, 0, record_count + 1, 0}, thread, 0};
            record_count++;
        }
    }
}

static void perform(int first, int end)
{
    for (int i = first; i < end; i++) {
        model_step();
        records[i].follows = returned;
        subject->perform(&records[i].call);
        returned |= 1U << i;
    }
}

static void perform_share(void)
{
    perform(starts[model_self() - 1], starts[model_self()]);
}

__attribute__((no_sanitize("thread"))) static bool can_order(uint32_t done,
                                                             const struct contents *contents)
{
    for (int i = 0; i < record_count; i++) {
        if ((done >> i & 1) != 0 || (records[i].follows & ~done) != 0)
            continue;

        struct contents next = *contents;

        if (subject->explain(&next, &records[i].call) && can_order(done | 1U << i, &next))
            return true;
    }
    return done == returned;
}

static _Noreturn void report(void)
{
    char text[400];
    size_t used = 0;

    for (int i = 0; i < record_count && used < sizeof text; i++) {
        const struct call *const call = &records[i].call;

        used +=
            (size_t)snprintf(text + used, sizeof text - used, " T%d:%c%d#%d=%d", records[i].thread,
                             call->function, call->digit, call->value, call->result);
    }
    model_fail("history: no order of these calls gives these results:%s", text);
}

void check_history(const struct structure *structure, const struct script *script,
                   struct contents contents)
{
    subject = structure;
    parse(script->before, 0);
    starts[0] = record_count;
    for (int i = 0; i < SCRIPT_THREADS; i++) {
        parse(script->threads[i], i + 1);
        starts[i + 1] = record_count;
    }
    parse(script->after, 0);

    perform(0, starts[0]);
    for (int i = 0; i < SCRIPT_THREADS && script->threads[i] != NULL; i++)
        spawn(perform_share);
    model_join();
    perform(starts[SCRIPT_THREADS], record_count);
    if (!can_order(0, &contents))
        report();
}

void add_scripts(const char *name, void (*body)(const void *script), const struct script *scripts,
                 size_t count)
{
    for (const struct script *script = scripts; script < scripts + count; script++)
        model_register(&(struct scenario){name, script->name, body, script, script->bound, 0});
}
