# What the library and every shim have in common.
core_sources =
# What only the library has.
library_sources =

include lib/base/local.mk
include lib/sys/local.mk
include lib/wait/local.mk
include lib/lock/local.mk
include lib/sync/local.mk
include lib/struct/local.mk

noinst_LTLIBRARIES += lib/libcore.la
lib_libcore_la_SOURCES = $(core_sources)

lib_LTLIBRARIES += lib/libconclock.la
lib_libconclock_la_SOURCES = $(library_sources)
lib_libconclock_la_LIBADD = lib/libcore.la
lib_libconclock_la_LDFLAGS = -version-info 0:0:0 -no-undefined -Wl,-z,nodelete \
	-Wl,--version-script=$(top_srcdir)/lib/libconclock.map
EXTRA_lib_libconclock_la_DEPENDENCIES = lib/libconclock.map
EXTRA_DIST += lib/libconclock.map

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = conclock.pc

include lib/preload/local.mk
include lib/prof/local.mk
include lib/cli/local.mk
