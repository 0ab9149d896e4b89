#include "shapes/locks.h"

#include <pthread.h>

_Static_assert(sizeof(pthread_mutex_t) <= LOCK_BYTES, "the mutex must fit");

static void init_normal(void *lock)
{
    pthread_mutex_init(lock, NULL);
}

static void init_adaptive(void *lock)
{
#ifdef __GLIBC__
    pthread_mutexattr_t attributes;

    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ADAPTIVE_NP);
    pthread_mutex_init(lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
#else
    (void)lock;
    trial_skip("needs glibc");
#endif
}

static void lock_mutex(void *lock)
{
    pthread_mutex_lock(lock);
}

static void unlock_mutex(void *lock)
{
    pthread_mutex_unlock(lock);
}

const struct lock_adapter pthread_adapter = {init_normal, lock_mutex, unlock_mutex};
static const struct lock_adapter adaptive_adapter = {init_adaptive, lock_mutex, unlock_mutex};

/* clang-format off */
#define SHIM(label, file) {label, ROLE_OURS, .adapter = &pthread_adapter, .preload = (file)}
#define PEER(label, rank, file, export, debian) \
    {label, rank, .module = (file), .symbol = (export), .package = (debian)}
#define OURS(label, twin) \
    {label, ROLE_OURS, .module = "conclock", .symbol = label "_adapter", .rival = (twin)}

#define GLIBC_AND_SHIMS                                    \
    {"glibc", ROLE_PEER, .adapter = &pthread_adapter},     \
    SHIM("conclock", "lib/.libs/libconclock-preload.so"),  \
    SHIM("tas.so", "lib/conclock/.libs/tas.so"),           \
    SHIM("cas.so", "lib/conclock/.libs/cas.so"),           \
    SHIM("llsc.so", "lib/conclock/.libs/llsc.so"),         \
    SHIM("ticket.so", "lib/conclock/.libs/ticket.so"),     \
    SHIM("mcs.so", "lib/conclock/.libs/mcs.so"),           \
    SHIM("yield.so", "lib/conclock/.libs/yield.so"),       \
    SHIM("queue.so", "lib/conclock/.libs/queue.so")
/* clang-format on */

const struct contender pthread_contenders[] = {GLIBC_AND_SHIMS, {0}};

const struct contender lock_contenders[] = {
    GLIBC_AND_SHIMS,
    {"adaptive", ROLE_PEER, .adapter = &adaptive_adapter},
    PEER("nsync", ROLE_PEER, "nsync", "nsync_adapter", "libnsync-dev"),
    PEER("abseil", ROLE_PEER, "abseil", "abseil_adapter", "libabsl-dev"),
    PEER("tbb", ROLE_PEER, "tbb", "tbb_adapter", "libtbb-dev"),
    /* A C or C++ program cannot choose it. */
    PEER("parking_lot", ROLE_ASIDE, "parking_lot", "parking_lot_adapter",
         "cargo and librust-parking-lot-dev"),
    PEER("ck-fas", ROLE_ASIDE, "ck", "fas_adapter", "libck-dev"),
    PEER("ck-cas", ROLE_ASIDE, "ck", "cas_adapter", "libck-dev"),
    PEER("ck-ticket", ROLE_ASIDE, "ck", "ticket_adapter", "libck-dev"),
    PEER("ck-mcs", ROLE_ASIDE, "ck", "mcs_adapter", "libck-dev"),
    OURS("tas", "ck-fas"),
    OURS("cas", "ck-cas"),
    OURS("llsc", "ck-cas"),
    OURS("ticket", "ck-ticket"),
    OURS("mcs", "ck-mcs"),
    OURS("yield", NULL),
    OURS("qlock", NULL),
    OURS("twophase", NULL),
    {0},
};
