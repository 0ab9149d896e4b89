#include "cli/output.h"

#include "cli/message.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static _Noreturn void refuse(enum exit_status status, const char *name)
{
    fail(status, "cannot write %s: %s", name, strerror(errno));
}

struct output output_open(const char *path)
{
    if (path == NULL)
        return (struct output){stderr, "standard error", false};
    if (strcmp(path, "-") == 0)
        return (struct output){stdout, "standard output", false};

    /* To append is right even for /dev/stdout, which the program may have written to as well. */
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, 0666);
    FILE *const stream = descriptor < 0 ? NULL : fdopen(descriptor, "a");
    if (stream == NULL)
        refuse(STATUS_USAGE, path);
    return (struct output){stream, path, true};
}

static bool is_open_as(const struct stat *file, int descriptor)
{
    struct stat other;

    return fstat(descriptor, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

FILE *output_begin(const struct output *output)
{
    const int descriptor = fileno(output->stream);
    struct stat file;

    if (output->is_file && fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode) &&
        !is_open_as(&file, STDOUT_FILENO) && !is_open_as(&file, STDERR_FILENO) &&
        ftruncate(descriptor, 0) != 0)
        refuse(STATUS_OWN_FAILURE, output->name);
    return output->stream;
}

void output_close(const struct output *output)
{
    if (fflush(output->stream) != 0 || ferror(output->stream) ||
        (output->is_file && fclose(output->stream) != 0))
        refuse(STATUS_OWN_FAILURE, output->name);
}

int output_flush_stdout(void)
{
    const struct output output = output_open("-");

    output_close(&output);
    return 0;
}
