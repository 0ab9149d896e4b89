# CONCLOCK_COMPILER: what the library cannot be built without, and the warnings.
AC_DEFUN([CONCLOCK_COMPILER],
[AS_CASE([$host_os], [linux*], [], [AC_MSG_ERROR([libconclock needs Linux, for futex(2)])])
AC_CHECK_HEADER([stdatomic.h], [],
  [AC_MSG_ERROR([the compiler has no C11 atomics: install gcc or clang])])
AC_CHECK_HEADERS([sys/single_threaded.h])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes"
WARNING_CFLAGS="$WARNING_CFLAGS -Wcast-qual -Wundef -Wvla -Wformat=2 -Wwrite-strings"
AS_IF([test "x$enable_werror" = xyes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])])
