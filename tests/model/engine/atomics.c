/*
 * Atomic operations, and the clocks that they carry.
 *
 * Values follow the interleaving, with one exception. A thread's latest store, unless sequentially
 * consistent, stays in its buffer until the thread next writes, fences or enters the kernel, and as
 * a disturbance another thread's load may miss it. That is the reordering that x86 allows.
 */
#include "engine.h"

#define MOST_CLOCKS (1 << 16)

struct operation {
    enum model_operation kind;
    uintptr_t address;
    size_t size;
    const char *site;
    /* Null when nothing is being checked. */
    struct cell *cell;
};

static struct processor {
    /* What its relaxed stores publish, and what its next acquiring fence will see. */
    const struct clock *fenced;
    struct clock glimpsed;
    /* The buffered store, and what it replaced. */
    struct operation buffered;
    uint64_t old_value;
    const struct clock *old_clock;
} processors[MOST_CHECKED_THREADS];

static struct clock clocks[MOST_CLOCKS];
static int clock_count;

static uintptr_t watched;
static void (*on_write)(uint64_t old, uint64_t fresh);

static const char *const order_names[] = {"relaxed", "consume", "acquire",
                                          "release", "acq_rel", "seq_cst"};
static const char *const operation_names[] = {"load", "store", "exchange", "add",
                                              "sub",  "or",    "and",      "cas"};

void atomics_reset(int thread)
{
    processors[thread] = (struct processor){0};
    if (thread == 0) {
        clock_count = 0;
        watched = 0;
    }
}

void model_watch(const void *address, void (*watcher)(uint64_t old, uint64_t fresh))
{
    watched = (uintptr_t)address;
    on_write = watcher;
}

void atomics_drain(void)
{
    processors[run.self->id].buffered.cell = NULL;
}

static bool acquires(int order)
{
    return order != __ATOMIC_RELAXED && order != __ATOMIC_RELEASE;
}

static bool releases(int order)
{
    return order >= __ATOMIC_RELEASE;
}

/* A lasting copy of the later of two clocks, either of which may be null. */
static const struct clock *keep(const struct clock *one, const struct clock *other)
{
    if (clock_count == MOST_CLOCKS)
        model_fail("hang: the run does not end");

    struct clock *const copy = &clocks[clock_count++];

    *copy = *one;
    if (other != NULL)
        clock_join(copy, other);
    return copy;
}

static void see(const struct clock *clock, int order)
{
    if (clock != NULL)
        clock_join(acquires(order) ? &run.self->clock : &processors[run.self->id].glimpsed, clock);
}

static uint64_t peek(uintptr_t address, size_t size)
{
    return size == 8   ? *(const uint64_t *)address
           : size == 4 ? *(const uint32_t *)address
           : size == 2 ? *(const uint16_t *)address
                       : *(const uint8_t *)address;
}

static void poke(uintptr_t address, size_t size, uint64_t value)
{
    if (size == 8)
        *(uint64_t *)address = value;
    else if (size == 4)
        *(uint32_t *)address = (uint32_t)value;
    else if (size == 2)
        *(uint16_t *)address = (uint16_t)value;
    else
        *(uint8_t *)address = (uint8_t)value;
}

static struct operation begin(enum model_operation kind, uintptr_t address, size_t size,
                              const char *site)
{
    struct operation operation = {kind, address, size, site, NULL};

    if (run.self == NULL)
        return operation;
    if (run.crowd != 0) {
        schedule_point(site, address, true);
        traffic_access(address, kind != MODEL_LOAD);
    } else if (run.concurrent) {
        operation.cell = shadow_cell(address);
        schedule_point(site, address, shadow_contest(operation.cell, kind != MODEL_LOAD));
    } else {
        schedule_count_work();
        lifetime_check(NULL, address, true, site);
    }
    return operation;
}

/* Returns the processor whose buffered store this load misses; any other access drains it. */
static const struct processor *snoop(const struct operation *operation)
{
    for (int id = 0; id < run.thread_count; id++) {
        struct operation *const store = &processors[id].buffered;

        if (id == run.self->id || store->cell != operation->cell ||
            store->address >= operation->address + operation->size ||
            operation->address >= store->address + store->size)
            continue;
        if (operation->kind == MODEL_LOAD && store->size == operation->size && model_disturb())
            return &processors[id];
        store->cell = NULL;
    }
    return NULL;
}

static uint64_t read_part(const struct operation *operation, int order)
{
    struct cell *const cell = operation->cell;

    if (cell == NULL)
        return peek(operation->address, operation->size);

    const struct processor *const missed = snoop(operation);
    const struct clock *const *const released = &cell->released[operation->address % 8];

    shadow_observe(cell, false);
    if (missed != NULL) {
        TRACE("misses the buffered store at %s", missed->buffered.site);
        see(missed->old_clock, order);
    }
    for (size_t i = 0; missed == NULL && i < operation->size; i++)
        if (i == 0 || released[i] != released[i - 1])
            see(released[i], order);
    shadow_access(cell, operation->address, operation->size, false, true, operation->site);
    return missed != NULL ? missed->old_value : peek(operation->address, operation->size);
}

static void publish(const struct operation *operation, int order)
{
    struct thread *const self = run.self;
    const struct clock *const mine = releases(order) ? &self->clock : processors[self->id].fenced;
    const struct clock **const released = &operation->cell->released[operation->address % 8];
    const struct clock *before = NULL;
    const struct clock *after = NULL;

    for (size_t i = 0; i < operation->size; i++) {
        /* A read-modify-write carries on the release sequence that it reads; a store ends it. */
        const struct clock *const carried = operation->kind == MODEL_STORE ? NULL : released[i];

        if (i == 0 || carried != before)
            after = mine != NULL ? keep(mine, carried) : carried;
        before = carried;
        released[i] = after;
    }
    if (releases(order))
        self->clock.epoch[self->id]++;
}

static void write_part(const struct operation *operation, uint64_t value, int order)
{
    const uintptr_t address = operation->address;
    struct cell *const cell = operation->cell;

    if (address == watched)
        on_write(peek(address, operation->size), value);
    if (cell == NULL) {
        poke(address, operation->size, value);
        return;
    }

    struct processor *const processor = &processors[run.self->id];

    shadow_access(cell, address, operation->size, true, true, operation->site);
    shadow_observe(cell, true);
    snoop(operation);
    processor->buffered = *operation;
    processor->old_value = peek(address, operation->size);
    processor->old_clock = cell->released[address % 8];
    if (operation->kind != MODEL_STORE || order == __ATOMIC_SEQ_CST)
        atomics_drain();
    publish(operation, order);
    poke(address, operation->size, value);
    if (peek(address, operation->size) != processor->old_value)
        schedule_progress();
}

static void narrate(const struct operation *operation, int order, uint64_t old, const char *note)
{
    if (!run.tracing || !run.concurrent)
        return;

    const uint64_t fresh = peek(operation->address, operation->size);
    const bool changed = operation->kind != MODEL_LOAD && fresh != old;

    trace("%-28s %s %s %s: %s%s%s%s", operation->site, operation_names[operation->kind],
          order_names[order], trace_name(operation->address), trace_name(old),
          changed ? " -> " : "", changed ? trace_name(fresh) : "", note);
}

static uint64_t combine(enum model_operation kind, uint64_t old, uint64_t operand)
{
    switch (kind) {
    case MODEL_ADD:
        return old + operand;
    case MODEL_SUBTRACT:
        return old - operand;
    case MODEL_OR:
        return old | operand;
    case MODEL_AND:
        return old & operand;
    default:
        return operand;
    }
}

uint64_t model_atomic(enum model_operation kind, uintptr_t address, size_t size, uint64_t operand,
                      int order, const char *site)
{
    const struct operation operation = begin(kind, address, size, site);
    const uint64_t old = kind == MODEL_STORE ? peek(address, size) : read_part(&operation, order);

    if (kind != MODEL_LOAD)
        write_part(&operation, combine(kind, old, operand), order);
    narrate(&operation, order, old, "");
    return old;
}

bool model_cas(uintptr_t address, size_t size, void *expected, uint64_t value, bool weak,
               int success, int failure, const char *site)
{
    const struct operation operation = begin(MODEL_CAS, address, size, site);
    const bool succeeds =
        peek(address, size) == peek((uintptr_t)expected, size) && !(weak && model_disturb());
    const uint64_t old = read_part(&operation, succeeds ? success : failure);

    if (succeeds)
        write_part(&operation, value, success);
    else
        poke((uintptr_t)expected, size, old);
    if (operation.cell != NULL)
        atomics_drain();
    narrate(&operation, succeeds ? success : failure, old, succeeds ? "" : ", and fails");
    return succeeds;
}

void model_fence(int order)
{
    if (!run.concurrent || run.crowd != 0)
        return;

    struct thread *const self = run.self;
    struct processor *const processor = &processors[self->id];

    TRACE("fence %s", order_names[order]);
    if (acquires(order))
        clock_join(&self->clock, &processor->glimpsed);
    if (releases(order)) {
        processor->fenced = keep(&self->clock, NULL);
        self->clock.epoch[self->id]++;
    }
    if (order == __ATOMIC_SEQ_CST)
        atomics_drain();
}
