# A recorder is these sources, flags and libraries, and its own definition of prof/recorder.h.
recorderdir = $(libdir)/conclock/recorder
recorder_LTLIBRARIES =
recorder_libadd = lib/prof/librecord.la -ldl
recorder_ldflags = -module -shared -avoid-version -no-undefined -Wc,-static-libgcc \
	-Wl,-z,now -Wl,-z,nodelete -Wl,--gc-sections -Wl,--exclude-libs,libgcc_eh.a \
	-Wl,--version-script=$(top_srcdir)/lib/prof/recorder.map
EXTRA_DIST += lib/prof/recorder.map

# Link-time optimisation would part pthread.c's symbol directives from their functions.
lib_prof_librecord_la_CFLAGS = $(AM_CFLAGS) -fno-lto -fno-plt
lib_prof_librecord_la_SOURCES = \
	lib/prof/c11.c \
	lib/prof/format.h \
	lib/prof/hash.h \
	lib/prof/maps.c lib/prof/maps.h \
	lib/prof/memo.c lib/prof/memo.h \
	lib/prof/module.c lib/prof/module.h \
	lib/prof/next.c lib/prof/next.h \
	lib/prof/pthread.c \
	lib/prof/recorder.h \
	lib/prof/region.c lib/prof/region.h \
	lib/prof/stack.c lib/prof/stack.h \
	lib/prof/unwind.c \
	lib/sys/clock.c lib/sys/thread.c lib/sys/vdso.c

lib_conclock_recorder_profile_la_SOURCES = lib/prof/profile.c lib/prof/profile.h
lib_conclock_recorder_profile_la_LIBADD = $(recorder_libadd)
lib_conclock_recorder_profile_la_LDFLAGS = $(recorder_ldflags)

if BUILD_RECORDERS
noinst_LTLIBRARIES += lib/prof/librecord.la
recorder_LTLIBRARIES += lib/conclock/recorder/profile.la
include lib/prof/debug.mk
endif
