/*
 * Counts the words of its standard input, and prints each with its count, in no set order.
 *
 * The main thread reads lines and sends them down a channel. Workers count each word in a dict, and
 * all of them in a sloppy counter.
 *
 *     cc wordcount.c -o wordcount -pthread $(pkg-config --cflags --libs conclock)
 *     ./wordcount < book.txt | sort -rn | head
 */
#include <conclock.h>

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORKERS 4
#define LINES_IN_FLIGHT 256
#define THRESHOLD 1024
#define SPACES " \t\r\n"

struct job {
    conclock_channel_t *lines;
    conclock_dict_t *counts;
    conclock_sloppy_t *total;
};

static void check(int error)
{
    if (error != 0) {
        errno = error;
        perror("wordcount");
        _Exit(EXIT_FAILURE);
    }
}

/* The count is kept in the pointer itself. A new word's starts as null. */
static bool add_one(void **count, bool present, void *context)
{
    (void)present;
    (void)context;
    *count = (void *)((uintptr_t)*count + 1);
    return true;
}

static void *count_words(void *argument)
{
    const struct job *const job = argument;
    void *line = NULL;

    /* This fails once the channel is closed and empty. */
    while (conclock_channel_receive(job->lines, &line) == 0) {
        char *rest = NULL;

        for (const char *word = strtok_r(line, SPACES, &rest); word != NULL;
             word = strtok_r(NULL, SPACES, &rest)) {
            check(conclock_dict_update(job->counts, word, strlen(word), add_one, NULL));
            conclock_sloppy_add(job->total, 1);
        }
        /* The dict has its own copies of the words. */
        free(line);
    }
    return NULL;
}

static void send_lines(conclock_channel_t *lines)
{
    for (;;) {
        char *line = NULL;
        size_t size = 0;

        if (getline(&line, &size, stdin) < 0) {
            check(feof(stdin) ? 0 : errno);
            free(line);
            return;
        }
        check(conclock_channel_send(lines, line));
    }
}

static bool print_word(const void *word, size_t length, void *count, void *context)
{
    (void)context;
    return printf("%" PRIuPTR " %.*s\n", (uintptr_t)count, (int)length, (const char *)word) >= 0;
}

int main(void)
{
    struct job job = {conclock_channel_create(LINES_IN_FLIGHT), conclock_dict_create(0),
                      conclock_sloppy_create(THRESHOLD)};
    pthread_t workers[WORKERS];

    check(job.lines != NULL && job.counts != NULL && job.total != NULL ? 0 : ENOMEM);
    for (int index = 0; index < WORKERS; index++)
        check(pthread_create(&workers[index], NULL, count_words, &job));
    send_lines(job.lines);
    conclock_channel_close(job.lines);
    for (int index = 0; index < WORKERS; index++)
        check(pthread_join(workers[index], NULL));

    check(conclock_dict_visit(job.counts, print_word, NULL) && fflush(stdout) == 0 ? 0 : errno);
    (void)fprintf(stderr, "%" PRId64 " words, %zu different\n", conclock_sloppy_sum(job.total),
                  conclock_dict_count(job.counts));

    conclock_sloppy_destroy(job.total);
    conclock_dict_destroy(job.counts, NULL);
    conclock_channel_destroy(job.lines, free);
    return EXIT_SUCCESS;
}
