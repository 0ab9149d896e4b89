/*
 * The semaphore: a count of tokens, and the wait queue.
 *
 * A woken waiter is not given a token. It competes for one with running threads, because handing
 * over would put a context switch into every operation of a busy semaphore.
 *
 * Whoever takes a token may free the semaphore, so adding it must be post's last access. Post
 * therefore claims its waiter first, then adds the token, and only then wakes that waiter.
 *
 * QUEUED is set, with the guard, by a waiter that saw no tokens. While it is set, no token is added
 * without a waiter claimed for it. It is cleared only when all who set it are woken or will be.
 */
#include "base/annotate.h"
#include "wait/sleep.h"

#include <conclock/sem.h>
#include <string.h>

#define TOKENS ((uint32_t)CONCLOCK_SEM_VALUE_MAX)
#define QUEUED (TOKENS + 1)

struct sem {
    struct waitq queue;
    _Atomic uint32_t word;
};

ASSERT_FITS(struct sem, conclock_sem_t);

/* Any number of posts may have left the one duty, so it is to wake everybody. */
static void unguard_claiming(struct waitq *queue, const struct shield *shield,
                             struct wake_list *claimed)
{
    while (!waitq_try_unguard(queue, shield))
        waitq_claim_all(queue, claimed);
}

static void unguard(struct waitq *queue, const struct shield *shield)
{
    struct wake_list claimed = {NULL, NULL};

    /* The shield stays up, or a pending cancellation would strike with these still asleep. */
    unguard_claiming(queue, NULL, &claimed);
    wake_list_wake(&claimed);
    shield_lower(shield);
}

/* Claims a waiter, or else clears QUEUED. Never waits: this thread may be the guard's holder. */
static void claim_waiter(struct sem *sem, struct wake_list *claimed)
{
    struct shield shield;

    if (waitq_guard_or_delegate(&sem->queue, &shield)) {
        if (!waitq_claim_oldest(&sem->queue, claimed) || waitq_is_empty(&sem->queue))
            atom_and(&sem->word, ~QUEUED, SEQ_CST);
    } else {
        /* The duty has to follow the clearing, to cover all who set the bit before it. */
        atom_and(&sem->word, ~QUEUED, SEQ_CST);
        if (!waitq_guard_or_delegate(&sem->queue, &shield))
            return;
        waitq_claim_all(&sem->queue, claimed);
    }
    unguard_claiming(&sem->queue, &shield, claimed);
}

/* A waiter that was woken for a token has been cancelled. */
static void pass_on(struct waitq *queue)
{
    struct wake_list claimed = {NULL, NULL};

    claim_waiter(CONTAINER_OF(queue, struct sem, queue), &claimed);
    wake_list_wake(&claimed);
}

static bool take_token(struct sem *sem)
{
    for (uint32_t word = atom_load(&sem->word, RELAXED); (word & TOKENS) != 0;)
        if (atom_cas_weak(&sem->word, &word, word - 1, ACQUIRE, RELAXED))
            return true;
    return false;
}

/* Returns 0 when there may be a token, or ETIMEDOUT. */
static NOINLINE int await_token(struct sem *sem, const struct deadline *deadline)
{
    static const struct sleep_rules rules = {
        .unguard = unguard, .pass_on = pass_on, .is_cancellation_point = true, .spins_first = true};
    struct shield shield;
    uint32_t word = 0;

    waitq_guard(&sem->queue, &shield);
    if (atom_cas(&sem->word, &word, QUEUED, SEQ_CST, SEQ_CST) || word == QUEUED)
        return sleep_in_queue(&sem->queue, &shield, &rules, deadline);
    unguard(&sem->queue, &shield);
    return 0;
}

static int wait_until(conclock_sem_t *sem, const struct deadline *deadline)
{
    pthread_testcancel();
    while (!take_token((struct sem *)sem))
        if (deadline_passed(deadline) || await_token((struct sem *)sem, deadline) != 0)
            return ETIMEDOUT;
    annotate_acquire(sem);
    return 0;
}

int conclock_sem_init(conclock_sem_t *sem, int process_shared, unsigned int value)
{
    if (value > TOKENS)
        return EINVAL;
    if (process_shared != 0)
        return ENOTSUP;
    memset(sem, 0, sizeof *sem);
    atomic_init(&((struct sem *)sem)->word, value);
    return 0;
}

int conclock_sem_destroy(conclock_sem_t *sem)
{
    struct waitq *const queue = &((struct sem *)sem)->queue;

    return waitq_adopt(queue) && waitq_is_empty(queue) ? 0 : EBUSY;
}

int conclock_sem_wait(conclock_sem_t *sem)
{
    return wait_until(sem, NULL);
}

int conclock_sem_trywait(conclock_sem_t *sem)
{
    return annotate_acquire_if(sem, take_token((struct sem *)sem)) ? 0 : EAGAIN;
}

int conclock_sem_timedwait(conclock_sem_t *sem, const struct timespec *deadline)
{
    return conclock_sem_clockwait(sem, CLOCK_REALTIME, deadline);
}

int conclock_sem_clockwait(conclock_sem_t *sem, clockid_t clock, const struct timespec *deadline)
{
    struct deadline checked;
    const int error = deadline_set(&checked, clock, deadline);

    return error != 0 ? error : wait_until(sem, &checked);
}

int conclock_sem_post(conclock_sem_t *sem)
{
    struct sem *const self = (struct sem *)sem;
    struct wake_list claimed = {NULL, NULL};
    uint32_t word = 0;

    annotate_release(sem);
    while (((word = atom_load(&self->word, RELAXED)) & TOKENS) != TOKENS) {
        if ((word & QUEUED) != 0 && claimed.first == NULL)
            claim_waiter(self, &claimed);
        else if (atom_cas_weak(&self->word, &word, word + 1, SEQ_CST, RELAXED))
            break;
    }
    if (claimed.first != NULL)
        wake_list_wake(&claimed);
    return (word & TOKENS) != TOKENS ? 0 : EOVERFLOW;
}

int conclock_sem_getvalue(const conclock_sem_t *sem, int *value)
{
    *value = (int)(atom_load(&((const struct sem *)sem)->word, RELAXED) & TOKENS);
    return 0;
}
