/*
 * Interrupts a thread at a chosen instruction, as a signal might. A scenario is written as
 *
 *     while (next_instruction()) {
 *         start_victim(operation, object, stop_here);
 *         await_interruption();
 *         ...
 *         finish_victim();
 *     }
 *
 * The first round counts the operation's instructions. Later rounds visit them in a scattered
 * order from a random start, for as long as time_remains(): a large STRESS_MS visits them all.
 * It uses the trap flag of x86-64. Elsewhere it sends the signal after a short, varying delay.
 */
#ifndef TESTS_PROGRAMS_VICTIM_H
#define TESTS_PROGRAMS_VICTIM_H

#include "programs/harness/actor.h"

bool next_instruction(void);

/* Runs `operation` in a new thread. `handler` runs once in that thread, as a signal handler. */
struct actor *start_victim(int (*operation)(void *), void *argument, void (*handler)(void));

/* Says whether the victim has fallen asleep, as opposed to being interrupted or done. */
bool await_sleep_or_interruption(void);

/* Returns once the handler has begun. A victim whose operation ends first runs it then. */
void await_handler(void);

/* The same, but a victim that falls asleep first is interrupted in its sleep. */
void await_interruption(void);

/* A handler that waits for resume_victim() or finish_victim(). */
void stop_here(void);
void resume_victim(void);

/* Gives an actor the chance to finish that it would have if the victim were preempted here. */
void let_run(struct actor *actor);

/* Handlers that leave the operation. Its result is then CANCELLED. */
void jump_out(void);
void cancel_self(void);

/* Joins the victim, and gives the operation's result. */
int finish_victim(void);

#endif
