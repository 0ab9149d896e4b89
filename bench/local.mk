# The harness is a plain pthread program. With -fPIC a function's address is that of its real
# definition, which is how the harness tells that a shim is bound. With -fno-plt, a call through an
# adapter into a shared library takes two jumps, as a program's own call through the PLT does.
bench_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/bench
bench_cflags = $(AM_CFLAGS) -fPIC -fno-plt

noinst_PROGRAMS += bench/harness
bench_harness_CPPFLAGS = $(bench_cppflags) -DBENCH_SOURCES='"$(abs_top_srcdir)/bench"'
bench_harness_CFLAGS = $(bench_cflags)
bench_harness_LDADD = $(BENCH_DL_LIBS)
bench_harness_SOURCES = \
	bench/adapters/lock.h \
	bench/frame/csv.c \
	bench/frame/family.h \
	bench/frame/histogram.c bench/frame/histogram.h \
	bench/frame/launch.c \
	bench/frame/lineup.c bench/frame/lineup.h \
	bench/frame/machine.c bench/frame/machine.h \
	bench/frame/main.c \
	bench/frame/options.c bench/frame/options.h \
	bench/frame/rank.c \
	bench/frame/report.c bench/frame/report.h \
	bench/frame/shapes.c bench/frame/shapes.h \
	bench/frame/team.c bench/frame/team.h \
	bench/frame/text.c bench/frame/text.h \
	bench/frame/trial.c bench/frame/trial.h \
	bench/shapes/broadcast.c \
	bench/shapes/command.c bench/shapes/command.h \
	bench/shapes/contenders.c \
	bench/shapes/greedy.c \
	bench/shapes/locks.c bench/shapes/locks.h \
	bench/shapes/mutex.c \
	bench/shapes/pipe.c \
	bench/shapes/program.c \
	bench/shapes/read.c \
	bench/shapes/server.c
EXTRA_DIST += bench/shapes/serve.sh

# An adapter is a module, bench/NAME.la, that takes these flags and joins `bench_modules` if
# configure found its peer. Plain `make` builds none of them.
bench_cxxflags = -std=gnu++17 -pthread -fvisibility=hidden -fno-plt -DNDEBUG -Wall -Wextra
bench_module_ldflags = -module -avoid-version -shared -rpath '$(abs_top_builddir)/bench'
bench_modules =
bench_cargo_modules =

include bench/adapters/local.mk
include bench/struct/local.mk
include bench/report/local.mk
include bench/tests/local.mk

EXTRA_LTLIBRARIES += $(bench_modules)
CLEANFILES += $(bench_modules)

.PHONY: bench-adapters
bench-adapters: bench/harness $(bench_modules) $(bench_cargo_modules)

clean-local:
	rm -rf bench/cargo $(bench_results)
