soak_sources = \
	tests/soak/choice.c \
	tests/soak/main.c \
	tests/soak/posix.c \
	tests/soak/round.c \
	tests/soak/section.c \
	tests/soak/soak.h \
	tests/soak/watchdog.c
soak_cflags = -std=gnu11 -pthread -fno-strict-aliasing -Wall
soak_programs = tests/soak/soak tests/soak/soak-pthread

check_PROGRAMS += $(soak_programs)
TESTS += tests/soak/brief.sh
EXTRA_DIST += tests/soak/brief.sh tests/soak/run

tests_soak_soak_SOURCES = \
	$(soak_sources) \
	tests/lock/kinds.c \
	tests/soak/flow.c \
	tests/soak/locks.c \
	tests/soak/sync.c \
	tests/soak/tables.c
tests_soak_soak_CPPFLAGS = $(unit_cppflags)
tests_soak_soak_CFLAGS = $(soak_cflags)
tests_soak_soak_LDFLAGS = -no-install
tests_soak_soak_LDADD = lib/libconclock.la

# A plain pthread program, for a shim to be preloaded into.
tests_soak_soak_pthread_SOURCES = $(soak_sources)
tests_soak_soak_pthread_CPPFLAGS = $(unit_cppflags) -DSOAK_PTHREAD
tests_soak_soak_pthread_CFLAGS = $(soak_cflags)

SOAK_SECONDS = 1800
SOAK_SEED = $$(date +%s)

.PHONY: soak
soak: all $(soak_programs)
	bash $(top_srcdir)/tests/soak/run . $(SOAK_SECONDS) $(SOAK_SEED)
