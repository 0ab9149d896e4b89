#include "cli/library.h"

#include "cli/memory.h"
#include "cli/message.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The loader splits LD_PRELOAD at the first two and expands the third. It has no quoting. */
#define LOADER_SYNTAX " :$"

static char *own_directory(void)
{
    char *const path = realpath("/proc/self/exe", NULL);

    if (path == NULL)
        return format("%s", BINDIR);
    *strrchr(path, '/') = '\0';
    return path;
}

/* Goes from `directory` as one would from bindir to libdir, so that a prefix can be moved. */
static char *installed_path(const char *directory, const char *name)
{
    const char *const from = BINDIR "/";
    const char *const to = LIBDIR "/";
    char *path = format("%s", directory);
    size_t shared = 0;

    for (size_t i = 0; from[i] != '\0' && from[i] == to[i]; i++) {
        if (from[i] == '/')
            shared = i + 1;
    }
    for (size_t i = shared; from[i] != '\0'; i++) {
        if (from[i] != '/' && from[i + 1] == '/')
            join(&path, "/", "..");
    }
    join(&path, "/", to + shared);
    join(&path, "", name);
    return path;
}

static char *built_path(const char *directory, const char *name)
{
    const char *const file = basename(name);

    return format("%s/../lib/%.*s.libs/%s", directory, (int)(file - name), name, file);
}

static bool make_own_directory(const char *path)
{
    struct stat status;

    if ((mkdir(path, 0755) != 0 && errno != EEXIST) || lstat(path, &status) != 0)
        return false;
    return S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

/*
 * Gives a library a name that the loader can read. The link stays, because the program may start
 * others at any time; it is in a directory that nobody else can write, named after its target.
 */
static char *link_to(const char *path)
{
    const char *const base = getenv("TMPDIR");
    const bool usable = base != NULL && base[0] == '/' && strpbrk(base, LOADER_SYNTAX) == NULL;
    char *link = format("%s/conclock-%u", usable ? base : P_tmpdir, geteuid());
    bool made = make_own_directory(link);

    for (const char *cursor = path; made && *cursor != '\0'; cursor++) {
        char byte[sizeof "%ff"] = {*cursor};

        if (*cursor == '/' && cursor != path)
            made = make_own_directory(link);
        if (strchr(LOADER_SYNTAX "%", *cursor) != NULL)
            snprintf(byte, sizeof byte, "%%%02x", (uint8_t)*cursor);
        join(&link, "", byte);
    }
    if (!made || (symlink(path, link) != 0 && errno != EEXIST))
        fail(STATUS_OWN_FAILURE, "LD_PRELOAD cannot name '%s', and %s is no safe place for a link",
             path, link);
    return link;
}

char *library_find(const char *name)
{
    char *const directory = own_directory();
    char *const candidates[] = {
        built_path(directory, name),
        installed_path(directory, name),
        format("%s/%s", LIBDIR, name),
    };
    char *path = NULL;

    for (size_t i = 0; i < COUNT_OF(candidates) && path == NULL; i++)
        path = realpath(candidates[i], NULL);
    if (path == NULL)
        fail(STATUS_OWN_FAILURE, "cannot find %s, which should be at %s", name, candidates[1]);
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        free(candidates[i]);
    free(directory);

    if (strpbrk(path, LOADER_SYNTAX) == NULL)
        return path;
    char *const link = link_to(path);
    free(path);
    return link;
}
