#include "prof/maps.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

struct reader {
    long descriptor;
    long next;
    long end;
    char buffer[512];
};

static bool read_line(struct reader *reader, char *line, size_t size)
{
    for (size_t length = 0;;) {
        if (reader->next == reader->end) {
            reader->next = 0;
            reader->end =
                syscall(SYS_read, reader->descriptor, reader->buffer, sizeof reader->buffer);
            if (reader->end <= 0)
                return false;
        }

        const char byte = reader->buffer[reader->next++];

        if (byte == '\n') {
            line[length] = '\0';
            return true;
        }
        if (length + 1 < size)
            line[length++] = byte;
    }
}

/* Replaces the line by its path, in which the kernel has escaped only the newlines. */
static bool keep_path(char *line)
{
    static const char newline[] = "\\012";
    const char *from = strchr(line, '/');

    if (from == NULL)
        return false;
    while (*from != '\0') {
        if (strncmp(from, newline, strlen(newline)) == 0) {
            *line++ = '\n';
            from += strlen(newline);
        } else {
            *line++ = *from++;
        }
    }
    *line = '\0';
    return true;
}

bool maps_find_path(uintptr_t address, char *path, size_t size)
{
    struct reader reader = {
        .descriptor = syscall(SYS_openat, AT_FDCWD, "/proc/self/maps", O_RDONLY | O_CLOEXEC)};
    bool found = false;

    if (reader.descriptor < 0)
        return false;
    while (!found && read_line(&reader, path, size)) {
        char *rest = NULL;

        found = strtoul(path, &rest, 16) <= address && *rest == '-' &&
                address < strtoul(rest + 1, NULL, 16);
    }
    syscall(SYS_close, reader.descriptor);
    return found && keep_path(path);
}
