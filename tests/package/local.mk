package_tests = tests/package/bootstrap.sh

TESTS += $(package_tests)
EXTRA_DIST += $(package_tests) tests/package/common.bash
