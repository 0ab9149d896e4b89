core_sources += \
	lib/sys/clock.c lib/sys/clock.h \
	lib/sys/cpu.c lib/sys/cpu.h \
	lib/sys/futex.c lib/sys/futex.h \
	lib/sys/interrupt.c lib/sys/interrupt.h \
	lib/sys/priority.c lib/sys/priority.h \
	lib/sys/thread.c lib/sys/thread.h \
	lib/sys/vdso.c lib/sys/vdso.h
