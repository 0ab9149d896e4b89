package_tests = \
	tests/package/bootstrap.sh \
	tests/package/examples.sh \
	tests/package/headers.sh \
	tests/package/linkage.sh \
	tests/package/manual.sh \
	tests/package/thread-safety.sh

TESTS += $(package_tests)
EXTRA_DIST += $(package_tests) tests/package/common.bash

if HAVE_CXX
unit_tests += tests/package/cxx
AM_TESTS_ENVIRONMENT += export HAVE_CXX=yes;
endif
tests_package_cxx_SOURCES = tests/package/cxx.cpp
tests_package_cxx_CPPFLAGS = $(unit_cppflags)
tests_package_cxx_CXXFLAGS = -std=c++17 -pthread -Wall $(CHECK_CFLAGS)
tests_package_cxx_LDADD = $(unit_ldadd)

EXTRA_DIST += tests/package/installed.sh

installcheck-local:
	$(AM_TESTS_ENVIRONMENT) PATH='$(bindir)':"$$PATH" PKG_CONFIG_PATH='$(pkgconfigdir)' \
		bash $(top_srcdir)/tests/package/installed.sh
