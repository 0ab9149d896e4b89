command_tests = tests/cli/compare.sh tests/cli/debug.sh tests/cli/debug-report.sh \
	tests/cli/run.sh tests/cli/transparency.sh tests/cli/usage.sh
TESTS += $(command_tests)
EXTRA_DIST += $(command_tests) tests/cli/common.bash

# The tests look for these programs' lines, whatever flags the user builds with.
tests_cli_play_SOURCES = tests/cli/play.c
tests_cli_play_CFLAGS = -std=gnu11 -pthread -Wall -g
tests_cli_bank_SOURCES = tests/cli/bank.cpp
tests_cli_bank_CXXFLAGS = -std=c++17 -pthread -Wall -g

tests_cli_verdict_SOURCES = tests/cli/verdict.c
tests_cli_verdict_CPPFLAGS = $(unit_cppflags)
tests_cli_verdict_CFLAGS = $(unit_cflags)
tests_cli_verdict_LDADD = lib/cli/libcli.la $(unit_ldadd)

tests_cli_text_SOURCES = tests/cli/text.c
tests_cli_text_CPPFLAGS = $(unit_cppflags)
tests_cli_text_CFLAGS = $(unit_cflags)
tests_cli_text_LDADD = lib/cli/libcli.la $(unit_ldadd)

tests_cli_search_SOURCES = tests/cli/search.c
tests_cli_search_CPPFLAGS = $(unit_cppflags)
tests_cli_search_CFLAGS = $(unit_cflags)
tests_cli_search_LDADD = lib/cli/libcli.la $(unit_ldadd)

if BUILD_SHIMS
unit_tests += tests/cli/text tests/cli/verdict
endif
if BUILD_RECORDERS
unit_tests += tests/cli/search
check_PROGRAMS += tests/cli/play
if HAVE_CXX
check_PROGRAMS += tests/cli/bank
endif
endif
