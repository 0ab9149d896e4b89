# Software that we did not write, on glibc and under the shim. It installs Debian packages.
#   make check-compat [PARTS='posix redis'] [SHIM=path]
EXTRA_DIST += tests/compat/run.sh tests/compat/servers.sh tests/compat/support.sh \
	tests/compat/parts

.PHONY: check-compat
if BUILD_SHIMS
check-compat: lib/libconclock-preload.la tests/programs/preloaded$(EXEEXT) \
		tests/programs/standard$(EXEEXT)
	$(AM_TESTS_ENVIRONMENT) SHIM='$(SHIM)' bash $(top_srcdir)/tests/compat/run.sh $(PARTS)
else
check-compat:
	@echo 'This build has no shims: see the summary that configure printed.' >&2; exit 1
endif
