# A Check suite is one program. It lists its own sources, takes these three, and joins
# `unit_tests`; a sanitizer's or another architecture's build runs just those, as `make check-unit`.
unit_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/tests
unit_cflags = -std=gnu11 -pthread -fno-strict-aliasing -Wall $(CHECK_CFLAGS)
unit_ldadd = tests/libsupport.la lib/libconclock.la $(CHECK_LIBS)
unit_tests =

TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = \
	export top_srcdir='$(abs_top_srcdir)' top_builddir='$(abs_top_builddir)' \
		CC='$(CC)' CXX='$(CXX)' MAKE='$(MAKE)';

# The library with a fully ordered release and no timer, which must never lose a wake-up.
if HAVE_CHECK
check_LTLIBRARIES += lib/libordered.la
endif
lib_libordered_la_SOURCES = $(core_sources) $(library_sources)
lib_libordered_la_CPPFLAGS = $(AM_CPPFLAGS) -DCONCLOCK_ORDERED_RELEASE

include tests/support/local.mk
include tests/wait/local.mk
include tests/lock/local.mk
include tests/sync/local.mk
include tests/struct/local.mk
include tests/programs/local.mk
include tests/prof/local.mk
include tests/cli/local.mk
include tests/soak/local.mk
include tests/sanitize/local.mk
include tests/package/local.mk
include tests/compat/local.mk
include tests/model/local.mk
include tests/mutants/local.mk

if HAVE_CHECK
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
endif

.PHONY: check-unit
check-unit: $(unit_tests)
	$(MAKE) $(AM_MAKEFLAGS) check-TESTS check_PROGRAMS= check_LTLIBRARIES= TESTS='$(unit_tests)'
