#include "cli/recording.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/options.h"
#include "prof/format.h"
#include "sys/clock.h"

#include <stdlib.h>
#include <string.h>
#include <sys/shm.h>

#define MEGABYTE ((size_t)1 << 20)
#define DEFAULT_MEGABYTES "64"

static void *share(size_t size, int *segment)
{
    *segment = shmget(IPC_PRIVATE, size, IPC_CREAT | SHM_NORESERVE | 0600);
    if (*segment < 0)
        return NULL;

    void *region = shmat(*segment, NULL, 0);
    const int error = errno;

    /* Linux lets a removed segment be attached for as long as any process has it. */
    shmctl(*segment, IPC_RMID, NULL);
    errno = error;
    return (intptr_t)region != -1 ? region : NULL;
}

struct recording recording_create(const char *megabytes)
{
    const size_t size =
        MEGABYTE * option_integer("--memory", megabytes != NULL ? megabytes : DEFAULT_MEGABYTES, 1,
                                  REGION_LARGEST / MEGABYTE);
    int segment = 0;
    struct region_header *header = share(size, &segment);

    if (header == NULL)
        fail(STATUS_OWN_FAILURE, "cannot get %zu MB of System V shared memory: %s", size / MEGABYTE,
             strerror(errno));
    header->token = clock_read(CLOCK_REALTIME);

    char *setting = format("%d:%llu", segment, (unsigned long long)header->token);

    if (setenv(REGION_VARIABLE, setting, 1) != 0)
        fail(STATUS_OWN_FAILURE, "cannot set %s: %s", REGION_VARIABLE, strerror(errno));
    free(setting);
    return (struct recording){header, size, header->token};
}

bool recording_is_intact(const struct recording *recording)
{
    return ((const struct region_header *)recording->region)->token == recording->token;
}
