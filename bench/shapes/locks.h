/* What the families of lock shapes share. */
#ifndef BENCH_SHAPES_LOCKS_H
#define BENCH_SHAPES_LOCKS_H

#include "adapters/lock.h"
#include "frame/team.h"

/* pthread_mutex_t, whoever implements it. */
extern const struct lock_adapter pthread_adapter;

/* Every lock, as a `struct lock_adapter`. */
extern const struct contender lock_contenders[];
#define MUTEX_CONTENDERS "glibc,adaptive,nsync,abseil,tbb,parking_lot,conclock"

/* glibc and the shims, for shapes that call pthread themselves. */
extern const struct contender pthread_contenders[];
#define PTHREAD_CONTENDERS "glibc,conclock"

/* A lock beside the count that it guards, as a program would have them. */
struct guarded {
    _Alignas(APART) unsigned char lock[LOCK_BYTES];
    volatile uint64_t count;
};

/* Makes the trial's lock ready, in an object that is all zero, and returns its adapter. */
const struct lock_adapter *guarded_init(struct guarded *guarded, const struct trial *trial);

/* Fails the trial unless the two are equal. */
void require_count(uint64_t count, uint64_t expected);

extern const struct family mutex_family, classic_family, crowd_family, greedy_family, read_family,
    pipe_family, broadcast_family, single_family, busy_family, program_family, server_family;

#endif
