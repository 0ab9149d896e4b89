core_sources += \
	lib/lock/rwlock.h lib/lock/rwlock_acquire.c lib/lock/rwlock_release.c \
	lib/lock/rwlock_slots.c lib/lock/rwlock_slots.h \
	lib/lock/twophase.h lib/lock/twophase_queue.h \
	lib/lock/twophase_wait.c lib/lock/twophase_wake.c

# Compiled once more for each shim, on that shim's lock.
mutex_sources = lib/lock/engine.h lib/lock/mutex.c lib/lock/mutex.h

library_sources += $(mutex_sources) lib/lock/mutex_api.c lib/lock/rwlock_api.c lib/lock/twophase_api.c
