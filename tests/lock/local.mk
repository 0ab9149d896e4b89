lock_suite_sources = \
	tests/lock/allocations.c \
	tests/lock/calls.c \
	tests/lock/exclusion.c \
	tests/lock/kinds.c tests/lock/kinds.h \
	tests/lock/lifetime.c \
	tests/lock/order.c \
	tests/lock/rig.h \
	tests/lock/suite.c tests/lock/suite.h

unit_tests += tests/lock/locks
tests_lock_locks_SOURCES = $(lock_suite_sources)
tests_lock_locks_CPPFLAGS = $(unit_cppflags)
tests_lock_locks_CFLAGS = $(unit_cflags)
tests_lock_locks_LDADD = $(unit_ldadd)

# The same suite on the two-phase lock with no timer, where a lost wake-up is a hang.
unit_tests += tests/lock/ordered
tests_lock_ordered_SOURCES = $(lock_suite_sources)
tests_lock_ordered_CPPFLAGS = $(unit_cppflags) -DTWOPHASE_FAMILY_ONLY
tests_lock_ordered_CFLAGS = $(unit_cflags)
tests_lock_ordered_LDADD = tests/libsupport.la lib/libordered.la $(CHECK_LIBS)

EXTRA_DIST += tests/cross/check.h
