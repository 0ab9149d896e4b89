profile_tests = tests/prof/endings.sh tests/prof/formats.sh tests/prof/names.sh \
	tests/prof/page.sh tests/prof/waits.sh
TESTS += $(profile_tests)
EXTRA_DIST += $(profile_tests) tests/prof/common.bash tests/prof/page.js

tests_prof_reader_SOURCES = tests/prof/reader.c tests/prof/sample.c tests/prof/sample.h
tests_prof_reader_CPPFLAGS = $(unit_cppflags)
tests_prof_reader_CFLAGS = $(unit_cflags)
tests_prof_reader_LDADD = lib/cli/libcli.la $(unit_ldadd)

tests_prof_region_SOURCES = tests/prof/region.c lib/prof/region.c
tests_prof_region_CPPFLAGS = $(unit_cppflags)
tests_prof_region_CFLAGS = $(unit_cflags)
tests_prof_region_LDADD = lib/cli/libcli.la $(unit_ldadd)

tests_prof_unwind_SOURCES = tests/prof/unwind.c lib/prof/memo.c lib/prof/unwind.c
tests_prof_unwind_CPPFLAGS = $(unit_cppflags)
tests_prof_unwind_CFLAGS = $(unit_cflags) -fasynchronous-unwind-tables
tests_prof_unwind_LDADD = $(unit_ldadd)

# The scripts look for these programs' frames and lines, which CFLAGS must not be able to change.
profiled_programs = tests/prof/plugin.so tests/prof/results tests/prof/scenes
profiled_cxx_programs = tests/prof/wrapped tests/prof/wrapped-debug
profiled_headers = tests/prof/contest.h tests/support/threads.h
profiled_flags = -D_GNU_SOURCE -I$(srcdir)/tests -pthread -Wall -g -O2 -fomit-frame-pointer -o $@
EXTRA_DIST += tests/prof/contest.h tests/prof/plugin.c tests/prof/results.c tests/prof/scenes.c \
	tests/prof/wrapped.cpp
CLEANFILES += $(profiled_programs) $(profiled_cxx_programs)

tests/prof/plugin.so: tests/prof/plugin.c $(profiled_headers)
	$(AM_V_GEN)$(CC) $(profiled_flags) -shared -fPIC $(srcdir)/tests/prof/plugin.c
tests/prof/results: tests/prof/results.c $(profiled_headers)
	$(AM_V_GEN)$(CC) $(profiled_flags) $(srcdir)/tests/prof/results.c -ldl
tests/prof/scenes: tests/prof/scenes.c $(profiled_headers)
	$(AM_V_GEN)$(CC) $(profiled_flags) $(srcdir)/tests/prof/scenes.c -ldl
tests/prof/wrapped: tests/prof/wrapped.cpp $(profiled_headers)
	$(AM_V_GEN)$(CXX) $(profiled_flags) -std=c++17 $(srcdir)/tests/prof/wrapped.cpp
tests/prof/wrapped-debug: tests/prof/wrapped.cpp $(profiled_headers)
	$(AM_V_GEN)$(CXX) $(profiled_flags) -std=c++17 -O0 $(srcdir)/tests/prof/wrapped.cpp

if BUILD_RECORDERS
unit_tests += tests/prof/reader tests/prof/region tests/prof/unwind
$(profile_tests:.sh=.log): $(profiled_programs)
if HAVE_CXX
tests/prof/names.log: $(profiled_cxx_programs)
endif
endif

# Built on request, with clang: see doc/profile.md.
EXTRA_PROGRAMS += tests/prof/fuzz
CLEANFILES += tests/prof/fuzz
tests_prof_fuzz_SOURCES = tests/prof/sample.c
tests_prof_fuzz_CPPFLAGS = $(unit_cppflags)
tests_prof_fuzz_CFLAGS = $(unit_cflags)
tests_prof_fuzz_LDFLAGS = -Wc,-fsanitize=fuzzer
tests_prof_fuzz_LDADD = lib/cli/libcli.la
