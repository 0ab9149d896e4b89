unit_tests += tests/sync/barrier
tests_sync_barrier_SOURCES = tests/sync/barrier.c tests/sync/sleeper.h
tests_sync_barrier_CPPFLAGS = $(unit_cppflags)
tests_sync_barrier_CFLAGS = $(unit_cflags)
tests_sync_barrier_LDADD = $(unit_ldadd)

unit_tests += tests/sync/once
tests_sync_once_SOURCES = tests/sync/once.c tests/sync/sleeper.h
tests_sync_once_CPPFLAGS = $(unit_cppflags)
tests_sync_once_CFLAGS = $(unit_cflags)
tests_sync_once_LDADD = $(unit_ldadd)

unit_tests += tests/sync/sem
tests_sync_sem_SOURCES = tests/sync/sem.c tests/sync/sleeper.h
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
