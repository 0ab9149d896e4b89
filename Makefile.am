ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -include $(top_builddir)/config.h -I$(top_srcdir)/include -I$(top_srcdir)/lib

# Public types are opaque storage that the library reads through its own structures, hence
# -fno-strict-aliasing. Cancellation unwinds through a sleeping call, hence the unwind tables.
AM_CFLAGS = -std=gnu11 -pthread -fvisibility=hidden -fno-strict-aliasing \
	-fasynchronous-unwind-tables -ffunction-sections $(WARNING_CFLAGS)

# Each local.mk adds to these.
bin_PROGRAMS =
check_LTLIBRARIES =
check_PROGRAMS =
lib_LTLIBRARIES =
noinst_LTLIBRARIES =
noinst_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =
EXTRA_LTLIBRARIES =
EXTRA_PROGRAMS =
TESTS =

include include/local.mk
include lib/local.mk
include tests/local.mk
include bench/local.mk
include doc/local.mk
include build-aux/local.mk
