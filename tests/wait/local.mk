# The library with a fully ordered release and no timer, which must never lose a wake-up.
if HAVE_CHECK
check_LTLIBRARIES += lib/libordered.la
endif
lib_libordered_la_SOURCES = $(core_sources) $(library_sources)
lib_libordered_la_CPPFLAGS = $(AM_CPPFLAGS) -DCONCLOCK_ORDERED_RELEASE

unit_tests += tests/wait/park
tests_wait_park_SOURCES = tests/wait/park.c
tests_wait_park_CPPFLAGS = $(unit_cppflags)
tests_wait_park_CFLAGS = $(unit_cflags)
tests_wait_park_LDADD = $(unit_ldadd)

unit_tests += tests/wait/waitq
tests_wait_waitq_SOURCES = tests/wait/waitq.c
tests_wait_waitq_CPPFLAGS = $(unit_cppflags)
tests_wait_waitq_CFLAGS = $(unit_cflags)
tests_wait_waitq_LDADD = tests/libsupport.la lib/libcore.la $(CHECK_LIBS)

unit_tests += tests/wait/learning
tests_wait_learning_SOURCES = tests/wait/learning.c lib/sys/futex.c lib/wait/backoff.c lib/wait/turns.c
tests_wait_learning_CPPFLAGS = $(unit_cppflags)
tests_wait_learning_CFLAGS = $(unit_cflags)
tests_wait_learning_LDADD = tests/libsupport.la $(CHECK_LIBS)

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
