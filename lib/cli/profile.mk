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

lib_cli_libcli_la_SOURCES += \
	lib/cli/profile.c lib/cli/profile.h \
	lib/cli/profile_folded.c \
	lib/cli/profile_json.c \
	lib/cli/profile_read.c \
	lib/cli/profile_text.c

# The HTML report's page and script are compiled in, as arrays named after their files.
profile_page = lib/cli/profile_page.html lib/cli/profile_page.js
nodist_lib_cli_libcli_la_SOURCES = lib/cli/profile_page.c
EXTRA_DIST += $(profile_page)
CLEANFILES += lib/cli/profile_page.c

lib/cli/profile_page.c: $(profile_page)
	$(AM_V_GEN)$(MKDIR_P) lib/cli && for file in $(profile_page); do \
		echo "const unsigned char $$(basename $$file | tr . _)[] = {" && \
		od -An -v -tx1 $(srcdir)/$$file | sed 's/ *\([0-9a-f][0-9a-f]\)/0x\1,/g' && \
		echo '0};' || exit; \
	done > $@.tmp && mv $@.tmp $@
