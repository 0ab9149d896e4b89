core_sources += \
	lib/wait/backoff.c lib/wait/backoff.h \
	lib/wait/guard.c \
	lib/wait/parker.c lib/wait/parker.h \
	lib/wait/sleep.c lib/wait/sleep.h \
	lib/wait/turns.c lib/wait/turns.h \
	lib/wait/waitq.c lib/wait/waitq.h

library_sources += lib/wait/park.c
