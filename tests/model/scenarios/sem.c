/* The semaphore. */
#include "scenario.h"

static conclock_sem_t *sem;
static int message;
static GHOST int taken;

static void begin(void)
{
    sem = malloc(sizeof *sem);
    conclock_sem_init(sem, 0, 0);
}

static void end(int posted)
{
    int left = 0;

    model_join();
    conclock_sem_getvalue(sem, &left);
    EXPECT(taken + left == posted, "result: %d posted, %d taken and %d left", posted, taken, left);
    EXPECT(conclock_sem_destroy(sem) == 0, "result: a waiter is left in the queue");
}

static void post(void)
{
    conclock_sem_post(sem);
}

static void take(void)
{
    conclock_sem_wait(sem);
    taken++;
}

static void two_posts_wake_two(void)
{
    begin();
    spawn(take);
    spawn(take);
    spawn(post);
    model_yield();
    post();
    end(2);
}

/* These two give back what they get, so one token must reach the thread that only takes. */

static void borrow_in_time(void)
{
    const struct timespec deadline = time_in(SOON);

    if (in_time(conclock_sem_clockwait(sem, CLOCK_MONOTONIC, &deadline), &deadline))
        post();
}

static void say_nothing(void)
{
}

static void borrow_until_cancelled(void)
{
    allow_cancellation(say_nothing);
    conclock_sem_wait(sem);
    post();
}

static void token_passes(void (*borrower)(void))
{
    begin();
    spawn(borrower);
    spawn(take);
    model_yield();
    post();
    AWAIT(taken == 1);
    post();
    end(2);
}

static void timeout_takes_no_token(void)
{
    token_passes(borrow_in_time);
}

static void cancellation_takes_no_token(void)
{
    token_passes(borrow_until_cancelled);
}

static void take_and_free(void)
{
    conclock_sem_wait(sem);
    EXPECT(message == 1, "result: a wait returned without a token");
    free(sem);
}

static void taker_frees(void)
{
    begin();
    spawn(take_and_free);
    message = 1;
    post();
    model_join();
}

static GHOST bool handled;

static void post_from_handler(void)
{
    handled = true;
    post();
}

static void take_through_signal(void)
{
    allow_signal(post_from_handler);
    take();
    allow_signal(NULL);
}

static void handler_posts(void)
{
    begin();
    spawn(take_through_signal);
    spawn(take);
    model_yield();
    post();
    AWAIT(taken >= 1 + handled);

    const bool early = handled;

    if (!early)
        post();
    model_join();
    end(1 + !early + handled);
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("sem", "posts", two_posts_wake_two, 2);
    add("sem", "deadline", timeout_takes_no_token, 2);
    add("sem", "cancel", cancellation_takes_no_token, 2);
    add("sem", "free", taker_frees, 4);
    add("sem", "handler", handler_posts, 1);
}
