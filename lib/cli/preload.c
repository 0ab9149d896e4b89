#include "cli/preload.h"

#include "cli/library.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/options.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_SHIM "libconclock-preload.so"

static const char *const lock_names[] = {
    DEFAULT_LOCK, "tas", "cas", "llsc", "ticket", "mcs", "yield", "queue", GLIBC_LOCK, NULL,
};

const char *lock_named(const char *name)
{
    return lock_names[option_choice("lock", name, lock_names)];
}

static bool is_shim(const char *path)
{
    const char *const file = basename(path);
    const size_t stem = strcspn(file, ".");

    if (strncmp(file, DEFAULT_SHIM, strlen(DEFAULT_SHIM)) == 0)
        return true;
    for (const char *const *name = lock_names; *name != NULL; name++) {
        if (strlen(*name) == stem && strncmp(*name, file, stem) == 0)
            return strstr(path, "conclock/") != NULL;
    }
    return false;
}

static void add_inherited(char **list, bool shims)
{
    /* Read once, since preload_set overwrites it. */
    static char *inherited;
    char *position = NULL;

    if (inherited == NULL) {
        const char *const value = getenv("LD_PRELOAD");

        inherited = format("%s", value != NULL ? value : "");
    }
    char *const entries = format("%s", inherited);
    for (const char *entry = strtok_r(entries, " :", &position); entry != NULL;
         entry = strtok_r(NULL, " :", &position)) {
        if (is_shim(entry) == shims)
            join(list, ":", entry);
    }
    free(entries);
}

static void add_library(char **list, const char *name)
{
    char *const path = library_find(name);

    join(list, ":", path);
    free(path);
}

/* A shim goes last because it passes nothing on: a wrapper behind it would never be called. */
void preload_set(const char *recorder, const char *lock)
{
    char *list = NULL;

    add_inherited(&list, false);
    if (recorder != NULL)
        add_library(&list, recorder);

    if (lock == NULL) {
        add_inherited(&list, true);
    } else if (strcmp(lock, DEFAULT_LOCK) == 0) {
        add_library(&list, DEFAULT_SHIM);
    } else if (strcmp(lock, GLIBC_LOCK) != 0) {
        char *const name = format("conclock/%s.so", lock);

        add_library(&list, name);
        free(name);
    }

    if ((list != NULL ? setenv("LD_PRELOAD", list, 1) : unsetenv("LD_PRELOAD")) != 0)
        fail(STATUS_OWN_FAILURE, "cannot set LD_PRELOAD: %s", strerror(errno));
    free(list);
}
