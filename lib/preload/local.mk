# Only the mutex depends on a shim's lock; the rest is compiled once. Link-time optimisation would
# part the .symver directives from their functions.
shim_sources = $(mutex_sources) lib/preload/mutex.c
shim_cflags = $(AM_CFLAGS) -fno-lto
shim_libadd = lib/libpreload.la lib/libcore.la
shim_ldflags = -avoid-version -shared -no-undefined -Wl,-z,now -Wl,-z,nodelete -Wl,--gc-sections \
	-Wl,--version-script=$(top_srcdir)/lib/preload/preload.map
EXTRA_DIST += lib/preload/preload.map lib/preload/probe.c

shimdir = $(libdir)/conclock

if BUILD_SHIMS
noinst_LTLIBRARIES += lib/libpreload.la
lib_LTLIBRARIES += lib/libconclock-preload.la
shim_LTLIBRARIES = lib/conclock/cas.la lib/conclock/llsc.la lib/conclock/mcs.la \
	lib/conclock/queue.la lib/conclock/tas.la lib/conclock/ticket.la lib/conclock/yield.la
endif

lib_libpreload_la_SOURCES = \
	lib/preload/bridge.c lib/preload/bridge.h \
	lib/preload/c11.c \
	lib/preload/cancel.c \
	lib/preload/cond.c \
	lib/preload/layout.h \
	lib/preload/old_cond.c \
	lib/preload/realtime.c \
	lib/preload/rwlock.c \
	lib/preload/shim.h \
	lib/preload/spin.c \
	lib/preload/symbols.c lib/preload/symbols.h
lib_libpreload_la_CFLAGS = $(shim_cflags)

lib_libconclock_preload_la_SOURCES = $(shim_sources)
lib_libconclock_preload_la_CFLAGS = $(shim_cflags)
lib_libconclock_preload_la_LIBADD = $(shim_libadd)
lib_libconclock_preload_la_LDFLAGS = $(shim_ldflags)

lib_conclock_cas_la_SOURCES = $(shim_sources)
lib_conclock_cas_la_CFLAGS = $(shim_cflags) -DENGINE=cas
lib_conclock_cas_la_LIBADD = $(shim_libadd)
lib_conclock_cas_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_llsc_la_SOURCES = $(shim_sources)
lib_conclock_llsc_la_CFLAGS = $(shim_cflags) -DENGINE=llsc
lib_conclock_llsc_la_LIBADD = $(shim_libadd)
lib_conclock_llsc_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_mcs_la_SOURCES = $(shim_sources)
lib_conclock_mcs_la_CFLAGS = $(shim_cflags) -DENGINE=mcs
lib_conclock_mcs_la_LIBADD = $(shim_libadd)
lib_conclock_mcs_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_queue_la_SOURCES = $(shim_sources)
lib_conclock_queue_la_CFLAGS = $(shim_cflags) -DENGINE=qlock
lib_conclock_queue_la_LIBADD = $(shim_libadd)
lib_conclock_queue_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_tas_la_SOURCES = $(shim_sources)
lib_conclock_tas_la_CFLAGS = $(shim_cflags) -DENGINE=tas
lib_conclock_tas_la_LIBADD = $(shim_libadd)
lib_conclock_tas_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_ticket_la_SOURCES = $(shim_sources)
lib_conclock_ticket_la_CFLAGS = $(shim_cflags) -DENGINE=ticket
lib_conclock_ticket_la_LIBADD = $(shim_libadd)
lib_conclock_ticket_la_LDFLAGS = $(shim_ldflags) -module

lib_conclock_yield_la_SOURCES = $(shim_sources)
lib_conclock_yield_la_CFLAGS = $(shim_cflags) -DENGINE=yield
lib_conclock_yield_la_LIBADD = $(shim_libadd)
lib_conclock_yield_la_LDFLAGS = $(shim_ldflags) -module
