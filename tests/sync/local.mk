unit_tests += tests/sync/barrier
tests_sync_barrier_SOURCES = tests/sync/barrier.c
tests_sync_barrier_CPPFLAGS = $(unit_cppflags)
tests_sync_barrier_CFLAGS = $(unit_cflags)
tests_sync_barrier_LDADD = $(unit_ldadd)

unit_tests += tests/sync/cond
tests_sync_cond_SOURCES = tests/sync/cond.c
tests_sync_cond_CPPFLAGS = $(unit_cppflags)
tests_sync_cond_CFLAGS = $(unit_cflags)
tests_sync_cond_LDADD = $(unit_ldadd)

unit_tests += tests/sync/cond_ordered
tests_sync_cond_ordered_SOURCES = tests/sync/cond.c
tests_sync_cond_ordered_CPPFLAGS = $(unit_cppflags)
tests_sync_cond_ordered_CFLAGS = $(unit_cflags)
tests_sync_cond_ordered_LDADD = tests/libsupport.la lib/libordered.la $(CHECK_LIBS)

unit_tests += tests/sync/once
tests_sync_once_SOURCES = tests/sync/once.c
tests_sync_once_CPPFLAGS = $(unit_cppflags)
tests_sync_once_CFLAGS = $(unit_cflags)
tests_sync_once_LDADD = $(unit_ldadd)

unit_tests += tests/sync/sem
tests_sync_sem_SOURCES = tests/sync/sem.c
tests_sync_sem_CPPFLAGS = $(unit_cppflags)
tests_sync_sem_CFLAGS = $(unit_cflags)
tests_sync_sem_LDADD = $(unit_ldadd)

if HAVE_CXX
check_PROGRAMS += tests/sync/once_throws
TESTS += tests/sync/once_throws
endif
tests_sync_once_throws_SOURCES = tests/sync/once_throws.cpp
tests_sync_once_throws_CXXFLAGS = -pthread -Wall
tests_sync_once_throws_LDADD = lib/libconclock.la
