core_sources += \
	lib/lock/cas.h \
	lib/lock/flag.c lib/lock/flag.h \
	lib/lock/line.c lib/lock/line.h \
	lib/lock/llsc.h \
	lib/lock/mcs.c lib/lock/mcs.h \
	lib/lock/qlock.c lib/lock/qlock.h \
	lib/lock/rwlock.h lib/lock/rwlock_acquire.c lib/lock/rwlock_release.c \
	lib/lock/rwlock_slots.c lib/lock/rwlock_slots.h \
	lib/lock/tas.h \
	lib/lock/ticket.c lib/lock/ticket.h \
	lib/lock/twophase.h lib/lock/twophase_queue.h \
	lib/lock/twophase_wait.c lib/lock/twophase_wake.c \
	lib/lock/yield.c lib/lock/yield.h

# Compiled once more for each shim, on that shim's lock.
mutex_sources = lib/lock/engine.h lib/lock/mutex.c lib/lock/mutex.h

library_sources += $(mutex_sources) \
	lib/lock/cas_api.c \
	lib/lock/llsc_api.c \
	lib/lock/mcs_api.c \
	lib/lock/mutex_api.c \
	lib/lock/qlock_api.c \
	lib/lock/rwlock_api.c \
	lib/lock/tas_api.c \
	lib/lock/ticket_api.c \
	lib/lock/twophase_api.c \
	lib/lock/yield_api.c
