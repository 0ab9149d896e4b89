/*
 * The region is System V shared memory because that needs neither a descriptor nor a path: it
 * stays within reach of a program that closes everything, changes its root and calls exec.
 */
#include "prof/region.h"

#include "prof/hash.h"
#include "sys/clock.h"
#include "sys/thread.h"

#include <stdlib.h>
#include <sys/shm.h>
#include <unistd.h>

/*
 * A key is first tried in this many slots at the start of the index, then in twice as many, and so
 * on. A small recording thus touches few pages, which cost more than the probes do.
 */
#define FIRST_WINDOW 1024

/* More finds room in a fuller index, but slows every wait once it is full. */
#define PROBE_LIMIT 48

static _Atomic(struct region_header *) region;
static _Atomic size_t region_size;
static _Atomic bool unreachable;

/* The fork generation above the id of its process record. */
static _Atomic uint64_t current_process;

static struct region_header *map_region(void)
{
    const char *setting = getenv(REGION_VARIABLE);
    char *rest = NULL;
    struct shmid_ds status;

    if (setting == NULL)
        return NULL;

    const int segment = (int)strtol(setting, &rest, 10);

    if (*rest != ':' || shmctl(segment, IPC_STAT, &status) != 0 ||
        status.shm_segsz < REGION_SMALLEST || status.shm_segsz > REGION_LARGEST)
        return NULL;

    struct region_header *header = shmat(segment, NULL, 0);

    if ((intptr_t)header == -1)
        return NULL;
    if (header->token != strtoull(rest + 1, NULL, 10)) {
        shmdt(header);
        return NULL;
    }
    atom_store(&region_size, status.shm_segsz, RELAXED);
    return header;
}

static NOINLINE struct region_header *attach_slow(void)
{
    /* A lock can be taken before libc has set up the environment. */
    if (atom_load(&unreachable, RELAXED) || environ == NULL)
        return NULL;

    const int saved_errno = errno;
    struct region_header *mapped = map_region();
    struct region_header *earlier = NULL;

    if (mapped == NULL) {
        atom_store(&unreachable, true, RELAXED);
    } else if (!atom_cas(&region, &earlier, mapped, ACQ_REL, ACQUIRE)) {
        shmdt(mapped);
        mapped = earlier;
    }
    errno = saved_errno;
    return mapped;
}

static struct region_header *attach(void)
{
    struct region_header *header = atom_load(&region, ACQUIRE);

    return LIKELY(header != NULL) ? header : attach_slow();
}

static struct record_header *record_at(uint32_t id)
{
    return (void *)((char *)atom_load(&region, RELAXED) + (size_t)id * REGION_UNIT);
}

static bool record_matches(uint32_t id, const struct record_header *wanted, const void *key)
{
    return region_holds(atom_load(&region_size, RELAXED), id, wanted->size) &&
           memcmp(record_at(id), wanted, sizeof *wanted) == 0 &&
           memcmp(record_at(id) + 1, key, wanted->key_size) == 0;
}

static uint32_t record_make(struct region_header *header, const struct record_header *wanted,
                            const void *key)
{
    const size_t size = atom_load(&region_size, RELAXED);
    const uint32_t units =
        (uint32_t)((sizeof *wanted + wanted->size + REGION_UNIT - 1) / REGION_UNIT);
    uint32_t used = atom_load(&header->used, RELAXED);

    do {
        if (!region_holds(size, (uint64_t)region_first_id(size) + used, wanted->size))
            return 0;
    } while (!atom_cas_weak(&header->used, &used, used + units, RELAXED, RELAXED));

    const uint32_t id = region_first_id(size) + used;

    *record_at(id) = *wanted;
    memcpy(record_at(id) + 1, key, wanted->key_size);
    return id;
}

static void extend_reach(struct region_header *header, uint32_t reach)
{
    uint32_t known = atom_load(&header->reach, RELAXED);

    while (known < reach && !atom_cas_weak(&header->reach, &known, reach, RELAXED, RELAXED))
        continue;
}

static uint32_t look_up(const struct record_header *wanted, const void *key, bool make)
{
    struct region_header *header = attach();

    if (header == NULL)
        return 0;

    _Atomic uint32_t *slots = (void *)(header + 1);
    const size_t count = region_slot_count(atom_load(&region_size, RELAXED));
    uint64_t hash = hash_bytes(wanted->type, key, wanted->key_size);
    uint32_t made = 0;

    for (unsigned probe = 0; probe < PROBE_LIMIT; probe++) {
        const uint64_t window = (uint64_t)FIRST_WINDOW << probe;
        const uint32_t slot = (uint32_t)((hash >> 32) * (window < count ? window : count) >> 32);
        uint32_t id = atom_load(&slots[slot], ACQUIRE);

        if (id == 0) {
            if (make && made == 0)
                made = record_make(header, wanted, key);
            if (made == 0)
                return 0;
            extend_reach(header, slot + 1);
            /* The release publishes the key to the acquire above, and to the command's. */
            if (atom_cas(&slots[slot], &id, made, ACQ_REL, ACQUIRE))
                return made;
        }
        if (record_matches(id, wanted, key))
            return id;
        hash = hash_word(hash, probe);
    }
    return 0;
}

uint32_t region_intern(uint16_t type, const void *key, size_t key_size, size_t size)
{
    return look_up(&(struct record_header){type, (uint16_t)key_size, (uint32_t)size}, key, true);
}

uint32_t region_find(uint16_t type, const void *key, size_t key_size, size_t size)
{
    return look_up(&(struct record_header){type, (uint16_t)key_size, (uint32_t)size}, key, false);
}

void *region_body(uint32_t id)
{
    return id != 0 ? record_at(id) + 1 : NULL;
}

bool region_is_nearly_full(void)
{
    const struct region_header *header = attach();

    return header == NULL || atom_load(&header->used, RELAXED) >
                                 atom_load(&region_size, RELAXED) / REGION_UNIT / 4 * 3;
}

void region_drop(uint64_t duration)
{
    struct region_header *header = attach();

    if (header != NULL) {
        atom_add(&header->dropped, 1, RELAXED);
        atom_add(&header->dropped_time, duration, RELAXED);
    }
}

uint32_t region_process(void)
{
    const uint64_t generation = fork_generation();
    uint64_t known = atom_load(&current_process, ACQUIRE);

    if (LIKELY(known >> 32 == generation))
        return (uint32_t)known;
    if (attach() == NULL)
        return 0;

    const struct process_key key = {clock_now(), (uint64_t)getpid()};
    const uint32_t id =
        region_intern(RECORD_PROCESS, &key, sizeof key, sizeof(struct process_record));

    if (atom_cas(&current_process, &known, generation << 32 | id, ACQ_REL, ACQUIRE))
        return id;
    return (uint32_t)known;
}

__attribute__((destructor)) static void note_exit(void)
{
    const uint64_t known = atom_load(&current_process, ACQUIRE);
    struct process_record *process = region_body((uint32_t)known);

    if (process != NULL && known >> 32 == fork_generation())
        atom_store(&process->ended, clock_now(), RELAXED);
}
