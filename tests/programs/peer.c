/* The other process in contract/forwarded.c. Its standard input is the shared memory. */
#include "programs/contract/shared.h"

#include <sys/mman.h>

static void answer(void)
{
    struct shared *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, STDIN_FILENO, 0);

    EXPECT(shared != MAP_FAILED);
    for (int round = 0; round < SHARED_ROUNDS; round++) {
        EQUAL(take_token(&shared->to_peer), 0);
        EQUAL(give_token(&shared->from_peer), 0);
        use_shared_locks(shared);
    }
    /* Dies holding it. */
    OK(pthread_mutex_lock(&shared->robust));
}

static const struct scenario scenarios[] = {SCENARIO(answer), {NULL, NULL}};

const struct topic topics[] = {{"peer", scenarios}, {NULL, NULL}};
