if BUILD_SHIMS
bin_PROGRAMS += bin/conclock
noinst_LTLIBRARIES += lib/cli/libcli.la
completion_DATA = lib/cli/completion/conclock
endif

# Bash finds a completion by the name of its command.
completiondir = $(datadir)/bash-completion/completions
lib/cli/completion/conclock: lib/cli/completion.bash
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cat $(srcdir)/lib/cli/completion.bash >$@
CLEANFILES += lib/cli/completion/conclock
EXTRA_DIST += lib/cli/completion.bash

# All but main is in a library, so that tests can link the parts.
bin_conclock_SOURCES = lib/cli/main.c
bin_conclock_LDADD = lib/cli/libcli.la

lib_cli_libcli_la_CPPFLAGS = $(AM_CPPFLAGS) $(LIBDW_CFLAGS) \
	-DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"'
lib_cli_libcli_la_LIBADD = lib/libcore.la -lm
lib_cli_libcli_la_SOURCES = \
	lib/cli/child.c lib/cli/child.h \
	lib/cli/command.h \
	lib/cli/compare.c \
	lib/cli/comparison.c lib/cli/comparison.h \
	lib/cli/json.c lib/cli/json.h \
	lib/cli/library.c lib/cli/library.h \
	lib/cli/memory.c lib/cli/memory.h \
	lib/cli/message.c lib/cli/message.h \
	lib/cli/options.c lib/cli/options.h \
	lib/cli/output.c lib/cli/output.h \
	lib/cli/preload.c lib/cli/preload.h \
	lib/cli/program.c lib/cli/program.h \
	lib/cli/run.c \
	lib/cli/statistics.c lib/cli/statistics.h \
	lib/cli/text.c lib/cli/text.h

if BUILD_RECORDERS
lib_cli_libcli_la_LIBADD += $(LIBDW_LIBS)
lib_cli_libcli_la_SOURCES += \
	lib/cli/components.c lib/cli/components.h \
	lib/cli/cycles.c lib/cli/cycles.h \
	lib/cli/deadlock.c \
	lib/cli/debug.c \
	lib/cli/diagnosis.c lib/cli/diagnosis.h \
	lib/cli/fault.c lib/cli/fault.h \
	lib/cli/lock_graph.c lib/cli/lock_graph.h
include lib/cli/profile.mk
endif
