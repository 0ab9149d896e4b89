/* A thread's identity and storage, and what can take it away: cancellation and signals. */
#include "fake.h"

#include <pthread.h>

struct storage_index {
    unsigned long module;
    unsigned long offset;
};

void *fake_storage_address(const struct storage_index *index) REPLACES(__tls_get_addr);
int *fake_errno(void) REPLACES(__errno_location);
pthread_t fake_self(void) REPLACES(pthread_self);
int fake_cpu_clock(pthread_t thread, clockid_t *clock) REPLACES(pthread_getcpuclockid);
int fake_set_cancel_type(int type, int *previous) REPLACES(pthread_setcanceltype);
void fake_test_cancel(void) REPLACES(pthread_testcancel);
int fake_poll(void *files, unsigned long count, int timeout) REPLACES(poll);
void fake_cleanup_push(struct _pthread_cleanup_buffer *record, void (*routine)(void *),
                       void *argument) REPLACES(_pthread_cleanup_push);
void fake_cleanup_pop(struct _pthread_cleanup_buffer *record, int execute)
    REPLACES(_pthread_cleanup_pop);

char single_threaded;

/* The linker marks each end of a section whose name is an identifier. */
extern char ghosts_start[] REPLACES(__start_model_ghost);
extern char ghosts_end[] REPLACES(__stop_model_ghost);
MODEL_API const char *const model_ghost_bounds[] = {ghosts_start, ghosts_end};

static _Thread_local struct {
    int error;
    int cancel_type;
    bool signals_blocked;
    struct _pthread_cleanup_buffer *cleanups;
    void (*last_words)(void);
    void (*handler)(void);
} self;

void *fake_storage_address(const struct storage_index *index)
{
    return (char *)model_thread_storage() + index->offset;
}

int *fake_errno(void)
{
    return &self.error;
}

pthread_t fake_self(void)
{
    return (pthread_t)model_self() + 1;
}

int fake_cpu_clock(pthread_t thread, clockid_t *clock)
{
    const uint32_t id = 1000 * (forks_so_far() + 1) + (uint32_t)thread;

    *clock = (clockid_t)(~id << 3 | 6);
    return 0;
}

void fake_cleanup_push(struct _pthread_cleanup_buffer *record, void (*routine)(void *),
                       void *argument)
{
    *record = (struct _pthread_cleanup_buffer){routine, argument, 0, self.cleanups};
    self.cleanups = record;
}

void fake_cleanup_pop(struct _pthread_cleanup_buffer *record, int execute)
{
    self.cleanups = record->__prev;
    if (execute != 0)
        record->__routine(record->__arg);
}

static void cancel(void)
{
    void (*const last_words)(void) = self.last_words;

    allow_cancellation(NULL);
    while (self.cleanups != NULL)
        fake_cleanup_pop(self.cleanups, 1);
    last_words();
    model_exit();
}

static void handle_signal(void)
{
    void (*const handler)(void) = self.handler;

    self.handler = NULL;
    handler();
}

static void arm(void)
{
    if (self.last_words != NULL && self.cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        model_interrupt_with(self.signals_blocked ? NULL : cancel);
    else
        model_interrupt_with(self.handler != NULL && !self.signals_blocked ? handle_signal : NULL);
}

int fake_set_cancel_type(int type, int *previous)
{
    /* The last instant at which it can be cancelled may come after its last atomic access. */
    if (self.last_words != NULL && self.cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        model_step();
    if (previous != NULL)
        *previous = self.cancel_type;
    self.cancel_type = type;
    arm();
    return 0;
}

void fake_test_cancel(void)
{
    if (self.last_words != NULL && model_choose(2) == 1)
        cancel();
}

/* The library calls it to wait for a cancellation's signal, which here is never late. */
int fake_poll(void *files, unsigned long count, int timeout)
{
    (void)files;
    (void)count;
    (void)timeout;
    return 0;
}

void allow_cancellation(void (*last_words)(void))
{
    self.last_words = last_words;
    arm();
}

void allow_signal(void (*handler)(void))
{
    self.handler = handler;
    arm();
}

void set_signals_blocked(bool blocked)
{
    self.signals_blocked = blocked;
    arm();
}

bool signals_are_blocked(void)
{
    return self.signals_blocked;
}
