#include "prof/sample.h"

#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

static uint32_t add(struct region_header *region, uint16_t type, const void *body, size_t size)
{
    const uint32_t id = region_first_id(SAMPLE_SIZE) + region->used;
    struct record_header *header = (void *)((char *)region + (size_t)id * REGION_UNIT);

    *header = (struct record_header){type, 0, (uint32_t)size};
    memcpy(header + 1, body, size);
    region->used += (uint32_t)((sizeof *header + size + REGION_UNIT - 1) / REGION_UNIT);
    ((uint32_t *)(region + 1))[region->reach++] = id;
    return id;
}

static void add_waits(struct region_header *region, struct object_record *object,
                      struct site_record *site)
{
    site->key.object = add(region, RECORD_OBJECT, object, sizeof *object);
    add(region, RECORD_SITE, site, sizeof *site);
}

void *sample_create(void)
{
    struct region_header *region = memset(aligned_alloc(REGION_UNIT, SAMPLE_SIZE), 0, SAMPLE_SIZE);
    const struct process_record processes[] = {{{1, 10}, 0}, {{2, 20}, 50 * SECOND}};
    const uint32_t killed = add(region, RECORD_PROCESS, &processes[0], sizeof *processes);
    const uint32_t exited = add(region, RECORD_PROCESS, &processes[1], sizeof *processes);
    const struct module_record file = {.path = "/no/such/file"};
    const uint32_t module = add(region, RECORD_MODULE, &file, sizeof file);
    const struct place places[] = {{module, 0x100}, {module, 0x200}, {0, 0x300}};
    const uint32_t stack = add(region, RECORD_STACK, places, sizeof places);

    struct object_record object = {
        {0x1000, killed, OBJECT_MUTEX}, stack, .worst = 100 * MICROSECOND};
    struct site_record site = {{0, ROLE_WAITER, stack}, 100, 5050 * MICROSECOND};

    for (uint64_t wait = 1; wait <= 100; wait++)
        object.histogram[histogram_bucket(wait * MICROSECOND)]++;
    add_waits(region, &object, &site);
    site = (struct site_record){{site.key.object, ROLE_HOLDER, stack, stack, 16}, 0, MILLISECOND};
    add(region, RECORD_SITE, &site, sizeof site);

    object = (struct object_record){{0x2000, killed, OBJECT_RWLOCK}, .worst = MILLISECOND};
    object.histogram[histogram_bucket(MILLISECOND)] = 1;
    site = (struct site_record){
        {0, ROLE_READER, stack}, 1, MILLISECOND, 2 * tally_start(SAMPLE_END - 3 * SECOND)};
    add_waits(region, &object, &site);

    object = (struct object_record){{0x3000, exited, OBJECT_CONDITION}};
    site = (struct site_record){{0, ROLE_WAITER, stack}, 0, 0, tally_start(41 * SECOND)};
    add_waits(region, &object, &site);
    return region;
}

/* No format may let a control character through. */
static void check_report(const struct profile *profile, enum folded_stacks folded)
{
    const struct profile_run run = {.command = (char *[]){(char[]){"sample"}, NULL},
                                    .folded = folded};
    char *report = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&report, &size);

    profile_write_text(stream, profile, &run);
    profile_write_json(stream, profile, &run);
    profile_write_folded(stream, profile, &run);
    if (fclose(stream) != 0)
        abort();
    for (size_t index = 0; index < size; index++) {
        if ((unsigned char)report[index] < ' ' && report[index] != '\n')
            abort();
    }
    free(report);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct region_header *region = sample_create();
    const size_t used = (size_t)(region_first_id(SAMPLE_SIZE) + region->used) * REGION_UNIT;

    /* A patch is an offset in two bytes, then a byte to put there. */
    for (size_t at = 0; at + 3 <= size; at += 3)
        ((uint8_t *)region)[(size_t)(data[at] << 8 | data[at + 1]) % used] = data[at + 2];

    struct snapshot snapshot = snapshot_take(region, SAMPLE_SIZE);
    struct names *names = names_create(&snapshot);
    struct profile profile = profile_read(&snapshot, names, SAMPLE_END, 1 + size % 4);

    check_report(&profile, (enum folded_stacks)(size % 3));
    profile_free(&profile);
    names_destroy(names);
    snapshot_free(&snapshot);
    free(region);
    return 0;
}
