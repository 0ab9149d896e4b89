/*
 * The lock inside a mutex, chosen at compile time so that no fast path has a dispatch. It is the
 * two-phase lock, unless -DENGINE=NAME picks lock/NAME.h for another shim.
 */
#ifndef CONCLOCK_LOCK_ENGINE_H
#define CONCLOCK_LOCK_ENGINE_H

#include "lock/twophase.h"

#ifndef ENGINE

#define ENGINE_OFFSET 0
#define engine twophase
#define engine_try_fast twophase_try_fast
#define engine_try_lock twophase_try_lock
#define engine_lock_slow twophase_lock_slow
#define engine_unlock twophase_unlock
#define engine_unlock_for_another twophase_unlock_slow
#define engine_is_held twophase_is_held
#define engine_defer_wake twophase_defer_wake

#else

#define QUOTE(text) #text
/* clang-format off */
#define HEADER_OF(name) QUOTE(lock/name.h) /* NOLINT(bugprone-macro-parentheses) */
/* clang-format on */
#define PASTE(name, call) name##_##call
#define CALL_OF(name, call) PASTE(name, call)

#include HEADER_OF(ENGINE)

/* Past the fields that others read. */
#define ENGINE_OFFSET 24
#define engine ENGINE
#define engine_try_fast CALL_OF(ENGINE, try_lock)
#define engine_try_lock CALL_OF(ENGINE, try_lock)
#define engine_lock_slow CALL_OF(ENGINE, lock_until)
#define engine_unlock CALL_OF(ENGINE, unlock)
#define engine_unlock_for_another CALL_OF(ENGINE, unlock)
#define engine_is_held CALL_OF(ENGINE, is_held)
#define engine_defer_wake(lock, owner, wake) ((void)(lock), (void)(owner), (void)(wake), false)

#endif
#endif
