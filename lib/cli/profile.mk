# Reading a recording and naming what is in it, for both profile and debug.
lib_cli_libcli_la_SOURCES += \
	lib/cli/frame.c lib/cli/frame.h \
	lib/cli/module.c lib/cli/module.h \
	lib/cli/names.c lib/cli/names.h \
	lib/cli/recording.c lib/cli/recording.h \
	lib/cli/snapshot.c lib/cli/snapshot.h \
	lib/cli/source.c lib/cli/source.h \
	lib/cli/spelling.c lib/cli/spelling.h \
	lib/cli/symbols.c lib/cli/symbols.h
lib_cli_libcli_la_LIBADD += -ldl
