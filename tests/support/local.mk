if HAVE_CHECK
check_LTLIBRARIES += tests/libsupport.la
endif
tests_libsupport_la_SOURCES = tests/support/caller.h tests/support/main.c tests/support/suite.h \
	tests/support/threads.h
tests_libsupport_la_CPPFLAGS = $(unit_cppflags)
tests_libsupport_la_CFLAGS = $(unit_cflags)
