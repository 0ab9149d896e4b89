core_sources += lib/sync/cond.c lib/sync/cond.h

library_sources += \
	lib/sync/barrier.c \
	lib/sync/cond_api.c \
	lib/sync/once.c \
	lib/sync/sem.c \
	lib/sync/unwind.c lib/sync/unwind.h
