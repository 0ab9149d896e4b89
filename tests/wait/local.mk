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
