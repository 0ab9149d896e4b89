/* Found before the compiler's, this sends each atomic operation to the model checker. */
#ifndef MODEL_STDATOMIC_H
#define MODEL_STDATOMIC_H

#include "model/model.h"

typedef enum {
    memory_order_relaxed = __ATOMIC_RELAXED,
    memory_order_acquire = __ATOMIC_ACQUIRE,
    memory_order_release = __ATOMIC_RELEASE,
    memory_order_acq_rel = __ATOMIC_ACQ_REL,
    memory_order_seq_cst = __ATOMIC_SEQ_CST,
} memory_order;

#define MODEL_QUOTE(text) #text
#define MODEL_LINE(line) MODEL_QUOTE(line)
#define MODEL_SITE __FILE_NAME__ ":" MODEL_LINE(__LINE__)

/* The comma drops the qualifiers. */
#define MODEL_TYPE(object) __typeof__((void)0, *(object))
#define MODEL_SIZE(object) sizeof(MODEL_TYPE(object))
#define MODEL_BITS(object, value) ((uint64_t)(MODEL_TYPE(object))(value))

#define MODEL_DO(operation, object, value, order)                                                  \
    ({                                                                                             \
        (MODEL_TYPE(object)) model_atomic(operation, (uintptr_t)(object), MODEL_SIZE(object),      \
                                          MODEL_BITS(object, value), order, MODEL_SITE);           \
    })

#define atomic_load_explicit(object, order) MODEL_DO(MODEL_LOAD, object, 0, order)
#define atomic_store_explicit(object, value, order)                                                \
    (void)MODEL_DO(MODEL_STORE, object, value, order)
#define atomic_exchange_explicit(object, value, order)                                             \
    MODEL_DO(MODEL_EXCHANGE, object, value, order)
#define atomic_fetch_add_explicit(object, value, order) MODEL_DO(MODEL_ADD, object, value, order)
#define atomic_fetch_sub_explicit(object, value, order)                                            \
    MODEL_DO(MODEL_SUBTRACT, object, value, order)
#define atomic_fetch_or_explicit(object, value, order) MODEL_DO(MODEL_OR, object, value, order)
#define atomic_fetch_and_explicit(object, value, order) MODEL_DO(MODEL_AND, object, value, order)

#define atomic_compare_exchange_strong_explicit(object, expected, value, success, failure)         \
    model_cas((uintptr_t)(object), MODEL_SIZE(object), expected, MODEL_BITS(object, value), false, \
              success, failure, MODEL_SITE)
#define atomic_compare_exchange_weak_explicit(object, expected, value, success, failure)           \
    model_cas((uintptr_t)(object), MODEL_SIZE(object), expected, MODEL_BITS(object, value), true,  \
              success, failure, MODEL_SITE)

/* Initialisation is a plain write, and can race. */
#define atomic_init(object, value) (void)(*(MODEL_TYPE(object) *)(object) = (value))
#define atomic_thread_fence(order) model_fence(order)
#define atomic_signal_fence(order) __asm__ volatile("" ::: "memory")

#endif
