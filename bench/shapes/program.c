/* Real programs, timed from start to exit. */
#include "frame/text.h"
#include "shapes/command.h"
#include "shapes/locks.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MOST_ARGUMENTS 16
#define QUICK_DIVISOR 10U
#define TEXT_FILE "text"
#define TEXT_BYTES 40000000U
#define VOCABULARY 5000U

struct program {
    const char *shape;
    const char *package;
    const char *command; /* If there is an amount, it goes at the end. */
    uint32_t amount;
};

#define DB_BENCH "db_bench --threads=8 --compression_type=none --db=rocksdb "

static const struct program programs[] = {
    {"sysbench-mutex", "sysbench",
     "sysbench mutex run --threads=8 --mutex-num=1 --mutex-loops=0 --mutex-locks=", 2000000},
    {"cache_bench", "rocksdb-tools",
     "cache_bench -threads=8 -num_shard_bits=0 -value_bytes=64 -cache_size=4000000 "
     "-ops_per_thread=",
     300000},
    {"rocksdb-read", "rocksdb-tools",
     DB_BENCH "--benchmarks=fillseq,flush,readrandom --num=2000 --cache_numshardbits=0 --reads=",
     60000},
    {"rocksdb-fill", "rocksdb-tools", DB_BENCH "--benchmarks=fillrandom --num=", 15000},
    {"sysbench-threads", "sysbench",
     "sysbench threads run --threads=16 --thread-locks=2 --thread-yields=100 --time=0 --events=",
     2000},
    {"kccachetest", "kyotocabinet-utils", "kccachetest wicked -th 8 -it 1 ", 100000},
    {"pigz", "pigz", "pigz -p 8 -b 32 -1 -c " TEXT_FILE, 0},
};

/* Lines of made-up words, some far more common than others, so that it compresses as prose does. */
static void write_text(uint32_t bytes)
{
    FILE *file = fopen(TEXT_FILE, "we");
    uint64_t random = 1;

    if (!file)
        trial_fail("cannot make the text: %s", strerror(errno));
    for (uint32_t words = 1, written = 0; written < bytes; words++) {
        const uint64_t among = team_random(&random) % VOCABULARY + 1;
        uint64_t spelling = team_random(&random) % among + 1;

        for (uint64_t letters = spelling % 7 + 2; letters > 0; letters--, written++)
            putc_unlocked('a' + (int)(team_random(&spelling) % 26), file);
        putc_unlocked(words % 12 == 0 ? '\n' : ' ', file);
        written++;
    }
    if (ferror(file) || fclose(file) != 0) {
        unlink(TEXT_FILE);
        trial_fail("cannot write the text");
    }
}

static void run(const struct trial *trial, struct result *result)
{
    const uint32_t divisor = trial->quick ? QUICK_DIVISOR : 1;
    const struct program *program = programs;
    const char *arguments[MOST_ARGUMENTS + 1] = {0};
    char line[256];

    while (strcmp(program->shape, trial->shape->name) != 0)
        program++;
    command_prepare(trial);
    if (strstr(program->command, TEXT_FILE) && access(TEXT_FILE, R_OK) != 0)
        write_text(TEXT_BYTES / divisor);

    /* A precision of 0 prints nothing for an amount of 0. */
    text_format(line, sizeof line, "%s%.0u", program->command, program->amount / divisor);

    char *rest = line;

    for (size_t i = 0; rest && i < MOST_ARGUMENTS; i++)
        arguments[i] = strsep(&rest, " ");
    command_run(arguments, program->package, result);
    result->figure[FIGURE_SCORE] = result->figure[FIGURE_SECONDS];
}

const struct family program_family = {
    .name = "program",
    .summary = "the wall time of a real program",
    .shapes =
        "sysbench-mutex cache_bench rocksdb-read rocksdb-fill sysbench-threads kccachetest pigz",
    .contenders = pthread_contenders,
    .usual = PTHREAD_CONTENDERS,
    .shim_adapter = &pthread_adapter,
    .unit = "s",
    .lower_is_better = true,
    .extra_seconds = 60,
    .run = run,
};
