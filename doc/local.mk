# Not the folder itself: Automake would add the build's doc/ too, with the example's objects.
EXTRA_DIST += $(top_srcdir)/doc/*.md doc/charts doc/man build-aux/install-manual

manual_folders = $(top_srcdir)/doc '$(DESTDIR)$(mandir)' '$(DESTDIR)$(docdir)'

.PHONY: install-manual uninstall-manual
install-data-local: install-manual
uninstall-local: uninstall-manual

install-manual:
	bash $(top_srcdir)/build-aux/install-manual install $(manual_folders)

uninstall-manual:
	bash $(top_srcdir)/build-aux/install-manual uninstall $(manual_folders)
