core_sources += \
	lib/lock/cas.h \
	lib/lock/flag.c lib/lock/flag.h \
	lib/lock/line.c lib/lock/line.h \
	lib/lock/llsc.h \
	lib/lock/mcs.c lib/lock/mcs.h \
	lib/lock/qlock.c lib/lock/qlock.h \
	lib/lock/tas.h \
	lib/lock/ticket.c lib/lock/ticket.h \
	lib/lock/yield.c lib/lock/yield.h \
	lib/wait/sleep.c lib/wait/sleep.h

library_sources += \
	lib/lock/cas_api.c \
	lib/lock/llsc_api.c \
	lib/lock/mcs_api.c \
	lib/lock/qlock_api.c \
	lib/lock/tas_api.c \
	lib/lock/ticket_api.c \
	lib/lock/yield_api.c \
	lib/sync/barrier.c \
	lib/sync/once.c \
	lib/sync/sem.c \
	lib/sync/unwind.c lib/sync/unwind.h
