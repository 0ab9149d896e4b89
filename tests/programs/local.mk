# Plain pthread programs, which run on glibc and then, unchanged, under each shim. See run.sh.
# -fPIC keeps a function's address the one that the dynamic linker bound, and -z now keeps that
# linker out of the instructions that harness/victim.c steps through.
program_cflags = -std=gnu11 -pthread -fno-strict-aliasing -fPIC -Wall
program_ldflags = -no-install -Wl,-z,now

if BUILD_SHIMS
check_LTLIBRARIES += tests/programs/libharness.la tests/programs/libcontract.la
check_PROGRAMS += tests/programs/preloaded tests/programs/linked tests/programs/peer \
	tests/programs/reentry
if HAVE_CXX
check_PROGRAMS += tests/programs/standard
endif
TESTS += tests/programs/default-shim.sh tests/programs/other-shims.sh tests/programs/pigz.sh
endif

EXTRA_DIST += tests/programs/default-shim.sh tests/programs/other-shims.sh tests/programs/pigz.sh \
	tests/programs/run.sh

tests_programs_libharness_la_SOURCES = \
	tests/programs/harness/actor.c \
	tests/programs/harness/actor.h \
	tests/programs/harness/binding.c \
	tests/programs/harness/main.c \
	tests/programs/harness/objects.c \
	tests/programs/harness/objects.h \
	tests/programs/harness/scenario.c \
	tests/programs/harness/scenario.h \
	tests/programs/harness/victim.c \
	tests/programs/harness/victim.h
tests_programs_libharness_la_CPPFLAGS = $(unit_cppflags)
tests_programs_libharness_la_CFLAGS = $(program_cflags)
tests_programs_libharness_la_LIBADD = -ldl -lrt

tests_programs_libcontract_la_SOURCES = \
	tests/programs/contract/c11.c \
	tests/programs/contract/cancel.c \
	tests/programs/contract/cond.c \
	tests/programs/contract/deadline.c \
	tests/programs/contract/fork.c \
	tests/programs/contract/forwarded.c \
	tests/programs/contract/lifetime.c \
	tests/programs/contract/mutex.c \
	tests/programs/contract/realtime.c \
	tests/programs/contract/reuse.c \
	tests/programs/contract/rwlock.c \
	tests/programs/contract/sandbox.c \
	tests/programs/contract/scale.c \
	tests/programs/contract/shared.h \
	tests/programs/contract/signal.c \
	tests/programs/contract/spin.c \
	tests/programs/contract/stopped.c \
	tests/programs/contract/version.c
tests_programs_libcontract_la_CPPFLAGS = $(unit_cppflags)
tests_programs_libcontract_la_CFLAGS = $(program_cflags)
tests_programs_libcontract_la_LIBADD = tests/programs/libharness.la

tests_programs_preloaded_SOURCES = tests/programs/contract/topics.c
tests_programs_preloaded_CPPFLAGS = $(unit_cppflags)
tests_programs_preloaded_CFLAGS = $(program_cflags)
tests_programs_preloaded_LDFLAGS = $(program_ldflags)
tests_programs_preloaded_LDADD = tests/programs/libcontract.la

tests_programs_linked_SOURCES = tests/programs/contract/topics.c
tests_programs_linked_CPPFLAGS = $(unit_cppflags)
tests_programs_linked_CFLAGS = $(program_cflags)
tests_programs_linked_LDFLAGS = $(program_ldflags)
tests_programs_linked_LDADD = tests/programs/libcontract.la lib/libconclock-preload.la

tests_programs_peer_SOURCES = tests/programs/peer.c
tests_programs_peer_CPPFLAGS = $(unit_cppflags)
tests_programs_peer_CFLAGS = $(program_cflags)
tests_programs_peer_LDFLAGS = $(program_ldflags)
tests_programs_peer_LDADD = tests/programs/libharness.la

tests_programs_reentry_SOURCES = tests/programs/reentry.c
tests_programs_reentry_CPPFLAGS = $(unit_cppflags)
tests_programs_reentry_CFLAGS = $(program_cflags) -fno-builtin
tests_programs_reentry_LDFLAGS = $(program_ldflags)
tests_programs_reentry_LDADD = tests/programs/libharness.la -latomic

tests_programs_standard_SOURCES = tests/programs/standard.cpp
tests_programs_standard_CPPFLAGS = $(unit_cppflags)
tests_programs_standard_CXXFLAGS = -std=c++17 -pthread -fPIC -Wall
tests_programs_standard_LDFLAGS = $(program_ldflags)
tests_programs_standard_LDADD = tests/programs/libharness.la
