EXTRA_DIST += bench/tests/harness.sh

if BUILD_SHIMS
TESTS += bench/tests/harness.sh
check_LTLIBRARIES += bench/tests/faulty.la
bench_tests_faulty_la_SOURCES = bench/tests/faulty.c
bench_tests_faulty_la_LDFLAGS = $(bench_module_ldflags)
endif

unit_tests += bench/tests/histogram
bench_tests_histogram_SOURCES = bench/tests/histogram.c bench/frame/histogram.c
bench_tests_histogram_CPPFLAGS = $(unit_cppflags) -I$(top_srcdir)/bench
bench_tests_histogram_CFLAGS = $(unit_cflags)
bench_tests_histogram_LDADD = $(unit_ldadd)
