# The library with a fully ordered release and no timer, which must never lose a wake-up.
if HAVE_CHECK
check_LTLIBRARIES += lib/libordered.la
endif
lib_libordered_la_SOURCES = $(core_sources) $(library_sources)
lib_libordered_la_CPPFLAGS = $(AM_CPPFLAGS) -DCONCLOCK_ORDERED_RELEASE
