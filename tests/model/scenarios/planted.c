/*
 * Faults planted to check the checker. Each must fail with the kind of failure that its name begins
 * with, under the exhaustive search alone, and must fail in the same way when replayed.
 */
#include "base/atomic.h"
#include "scenario.h"
#include "sys/futex.h"

static _Atomic uint32_t flags[2];
static _Atomic(_Atomic uint32_t *) published;
static int data;
static GHOST int seen_clear;

static void read_if_flagged(void)
{
    if (atom_load(&flags[0], ACQUIRE) != 0)
        EXPECT(data == 1, "result: the data is wrong");
}

static void publish_without_release(void)
{
    spawn(read_if_flagged);
    data = 1;
    atom_store(&flags[0], 1, RELAXED);
    model_join();
}

static void ring(void)
{
    atom_store(&flags[0], 1, SEQ_CST);
    futex_wake(&flags[1]);
}

static void sleep_after_looking(void)
{
    spawn(ring);
    if (atom_load(&flags[0], SEQ_CST) == 0)
        futex_wait(&flags[1], 0, NULL, UNBOUNDED);
    model_join();
}

static void wake_properly(void)
{
    atom_store(&flags[0], 1, SEQ_CST);
    futex_wake(&flags[0]);
}

static void trust_the_futex(void)
{
    spawn(wake_properly);
    futex_wait(&flags[0], 0, NULL, UNBOUNDED);
    EXPECT(atom_load(&flags[0], SEQ_CST) == 1, "result: woken for nothing");
    model_join();
}

static void raise_and_look(void)
{
    atom_store(&flags[model_self()], 1, RELEASE);
    if (atom_load(&flags[1 - model_self()], ACQUIRE) != 0)
        return;
    model_step();
    EXPECT(++seen_clear < 2, "exclusion: each missed the other's store");
}

static void dekker_without_fences(void)
{
    spawn(raise_and_look);
    raise_and_look();
    model_join();
}

static void touch_published(void)
{
    _Atomic uint32_t *const word = atom_load(&published, ACQUIRE);

    if (word != NULL)
        atom_store(word, 1, RELAXED);
}

static __attribute__((noinline)) void publish_for_a_moment(_Atomic uint32_t *word)
{
    _Atomic uint32_t own = 0;

    atom_store(&published, word != NULL ? word : &own, SEQ_CST);
    atom_store(&published, NULL, SEQ_CST);
}

static void leave_published_frame(void)
{
    spawn(touch_published);
    publish_for_a_moment(NULL);
    model_join();
}

static void free_published_block(void)
{
    _Atomic uint32_t *const word = malloc(sizeof *word);

    spawn(touch_published);
    publish_for_a_moment(word);
    free((void *)word);
    model_join();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("planted", "race-relaxed-store", publish_without_release, 1);
    add("planted", "hang-lost-wake", sleep_after_looking, 1);
    add("planted", "result-spurious-wake", trust_the_futex, 1);
    add("planted", "exclusion-store-buffer", dekker_without_fences, 2);
    add("planted", "lifetime-frame", leave_published_frame, 1);
    add("planted", "lifetime-block", free_published_block, 1);
}
