/*
 * C11 atomics, with the order spelled out at every use. All of the runtime's atomic accesses go
 * through these, which is what lets the model checker put its scheduler in their place.
 *
 * Read-modify-write is for 32-bit and wider objects only: riscv64 needs libatomic for the rest.
 */
#ifndef CONCLOCK_BASE_ATOMIC_H
#define CONCLOCK_BASE_ATOMIC_H

#include <stdatomic.h>

#define RELAXED memory_order_relaxed
#define ACQUIRE memory_order_acquire
#define RELEASE memory_order_release
#define ACQ_REL memory_order_acq_rel
#define SEQ_CST memory_order_seq_cst

#define atom_load(object, order) atomic_load_explicit(object, order)
#define atom_store(object, value, order) atomic_store_explicit(object, value, order)
#define atom_fence(order) atomic_thread_fence(order)

/* These return the value that they replaced. */
#define atom_exchange(object, value, order) atomic_exchange_explicit(object, value, order)
#define atom_add(object, value, order) atomic_fetch_add_explicit(object, value, order)
#define atom_sub(object, value, order) atomic_fetch_sub_explicit(object, value, order)
#define atom_or(object, value, order) atomic_fetch_or_explicit(object, value, order)
#define atom_and(object, value, order) atomic_fetch_and_explicit(object, value, order)

/* On failure these put the value that they found in *expected. */
#define atom_cas(object, expected, value, success, failure)                                        \
    atomic_compare_exchange_strong_explicit(object, expected, value, success, failure)
#define atom_cas_weak(object, expected, value, success, failure)                                   \
    atomic_compare_exchange_weak_explicit(object, expected, value, success, failure)

#endif
