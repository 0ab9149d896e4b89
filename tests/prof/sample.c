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

static void add_wait(struct site_record *site, uint64_t length)
{
    site->count++;
    site->time += length;
    site->worst = length;
    site->histogram[histogram_bucket(length)]++;
}

static struct site_record *add_site(struct region_header *region, struct site_key key)
{
    char body[1024] = {0};

    memcpy(body, &key, sizeof key);

    const uint32_t id = add(region, RECORD_SITE, body, site_record_size(key.role));

    return (void *)((char *)region + (size_t)id * REGION_UNIT + sizeof(struct record_header));
}

static uint32_t add_object(struct region_header *region, struct object_key key, uint32_t global)
{
    return add(region, RECORD_OBJECT, &(struct object_record){key, global},
               sizeof(struct object_record));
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
    const uint32_t mutex =
        add_object(region, (struct object_key){0x1000, killed, OBJECT_MUTEX}, stack);
    const uint32_t rwlock =
        add_object(region, (struct object_key){0x2000, killed, OBJECT_RWLOCK}, 0);
    const uint32_t condition =
        add_object(region, (struct object_key){0x3000, exited, OBJECT_CONDITION}, 0);
    struct site_record *lanes[] = {
        add_site(region, (struct site_key){mutex, ROLE_WAITER, stack, 0}),
        add_site(region, (struct site_key){mutex, ROLE_WAITER, stack, 1})};
    struct site_record *reader = add_site(region, (struct site_key){rwlock, ROLE_READER, stack});

    for (uint64_t wait = 1; wait <= 100; wait++)
        add_wait(lanes[wait > 30], wait * MICROSECOND);
    add_site(region, (struct site_key){mutex, ROLE_HOLDER, stack, 0, stack, 16})->time =
        MILLISECOND;
    add_wait(reader, MILLISECOND);
    reader->unfinished = 2 * tally_start(SAMPLE_END - 3 * SECOND);
    add_site(region, (struct site_key){condition, ROLE_WAITER, stack})->unfinished =
        tally_start(41 * SECOND);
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
