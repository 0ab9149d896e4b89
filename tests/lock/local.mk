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

unit_tests += tests/lock/twophase
tests_lock_twophase_SOURCES = tests/lock/twophase.c
tests_lock_twophase_CPPFLAGS = $(unit_cppflags)
tests_lock_twophase_CFLAGS = $(unit_cflags)
tests_lock_twophase_LDADD = tests/libsupport.la lib/libcore.la $(CHECK_LIBS)

unit_tests += tests/lock/mutex
tests_lock_mutex_SOURCES = tests/lock/mutex.c
tests_lock_mutex_CPPFLAGS = $(unit_cppflags)
tests_lock_mutex_CFLAGS = $(unit_cflags)
tests_lock_mutex_LDADD = $(unit_ldadd)

unit_tests += tests/lock/rwlock
tests_lock_rwlock_SOURCES = tests/lock/rwlock.c
tests_lock_rwlock_CPPFLAGS = $(unit_cppflags)
tests_lock_rwlock_CFLAGS = $(unit_cflags)
tests_lock_rwlock_LDADD = $(unit_ldadd)

EXTRA_DIST += tests/cross/check.h
