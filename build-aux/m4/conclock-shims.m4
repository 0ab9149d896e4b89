# CONCLOCK_SHIMS: builds the shims only where every fact that they assume about libc holds.
AC_DEFUN([CONCLOCK_SHIMS],
[AC_CACHE_CHECK([whether the shims can work with this libc], [conclock_cv_shims],
  [conclock_saved_cppflags=$CPPFLAGS
  CPPFLAGS="$CPPFLAGS -I$srcdir/lib"
  conclock_cv_shims=yes
  CONCLOCK_SHIMS_NEED([they need glibc 2.34 or later], [[
#include <features.h>
#if !__GLIBC_PREREQ(2, 34)
#error
#endif]])
  CONCLOCK_SHIMS_NEED([they are for x86-64, aarch64 and riscv64], [[
#include "preload/symbols.h"
_Static_assert(sizeof(long) == 8, "");]])
  CONCLOCK_SHIMS_NEED([this glibc lays its locks out differently; see config.log],
    [[#include "preload/layout.h"]])
  AS_IF([test "x$conclock_cv_shims" = xyes],
    [AC_RUN_IFELSE([AC_LANG_SOURCE([[#include "preload/probe.c"]])], [],
      [conclock_cv_shims="no (this glibc marks its locks differently; see lib/preload/probe.c)"],
      [:])])
  CPPFLAGS=$conclock_saved_cppflags])
have_shims=$conclock_cv_shims
AS_IF([test "x$enable_shared" = xno], [have_shims="no (they are shared libraries)"])
AM_CONDITIONAL([BUILD_SHIMS], [test "x$have_shims" = xyes])
CONCLOCK_SUMMARY([LD_PRELOAD shims], [$have_shims])])

# CONCLOCK_SHIMS_NEED(REASON, SOURCE)
AC_DEFUN([CONCLOCK_SHIMS_NEED],
[AS_IF([test "x$conclock_cv_shims" = xyes],
  [AC_COMPILE_IFELSE([AC_LANG_SOURCE([$2])], [], [conclock_cv_shims="no ($1)"])])])
