TESTS += tests/sanitize/user.sh
EXTRA_DIST += tests/sanitize/handover.c tests/sanitize/user.sh
