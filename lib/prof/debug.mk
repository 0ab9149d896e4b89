recorder_LTLIBRARIES += lib/conclock/recorder/debug.la
lib_conclock_recorder_debug_la_LIBADD = $(recorder_libadd)
lib_conclock_recorder_debug_la_LDFLAGS = $(recorder_ldflags)
lib_conclock_recorder_debug_la_SOURCES = \
	lib/prof/debug.c lib/prof/debug.h \
	lib/prof/evidence.c lib/prof/evidence.h \
	lib/prof/holds.c lib/prof/holds.h \
	lib/prof/identity.c lib/prof/identity.h \
	lib/prof/thread_exit.c lib/prof/thread_exit.h
