struct_test_helpers = tests/struct/common.h tests/struct/tables.c tests/struct/tables.h

# Through the public interface.
unit_tests += tests/struct/structures
tests_struct_structures_SOURCES = $(struct_test_helpers) \
	tests/struct/channel.c \
	tests/struct/counters.c \
	tests/struct/history.c tests/struct/history.h \
	tests/struct/linearizable.c \
	tests/struct/list.c \
	tests/struct/queue.c \
	tests/struct/stream.h \
	tests/struct/structures.c tests/struct/structures.h \
	tests/struct/table.c \
	tests/struct/table_threads.c
tests_struct_structures_CPPFLAGS = $(unit_cppflags)
tests_struct_structures_CFLAGS = $(unit_cflags)
tests_struct_structures_LDADD = $(unit_ldadd)

# The same sources, on a machine whose memory, CPUs and seeds the tests control.
unit_tests += tests/struct/simulated
tests_struct_simulated_SOURCES = $(struct_test_helpers) $(struct_sources) \
	tests/struct/machine.c tests/struct/machine.h \
	tests/struct/simulated.c tests/struct/simulated.h \
	tests/struct/simulated_cpus.c \
	tests/struct/simulated_memory.c \
	tests/struct/simulated_table.c
tests_struct_simulated_CPPFLAGS = $(unit_cppflags)
tests_struct_simulated_CFLAGS = $(unit_cflags)
tests_struct_simulated_LDADD = tests/libsupport.la lib/libcore.la $(CHECK_LIBS)

# Not among the unit tests, because a sanitizer's or an emulator's memory would be counted too.
if HAVE_CHECK
check_PROGRAMS += tests/struct/footprint
TESTS += tests/struct/footprint tests/struct/without_rseq.sh
endif
tests_struct_footprint_SOURCES = tests/struct/common.h tests/struct/footprint.c
tests_struct_footprint_CPPFLAGS = $(unit_cppflags)
tests_struct_footprint_CFLAGS = $(unit_cflags)
tests_struct_footprint_LDADD = $(unit_ldadd)

check_PROGRAMS += tests/struct/wordcount
tests_struct_wordcount_SOURCES = doc/examples/wordcount.c
tests_struct_wordcount_CPPFLAGS = $(AM_CPPFLAGS)
tests_struct_wordcount_LDADD = lib/libconclock.la

TESTS += tests/struct/wordcount.sh tests/struct/sanitized_user.sh
EXTRA_DIST += tests/struct/sanitized_user.c tests/struct/sanitized_user.sh \
	tests/struct/without_rseq.sh tests/struct/wordcount.sh
