# CONCLOCK_TESTS: what `make check` needs.
AC_DEFUN([CONCLOCK_TESTS],
[PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes],
  [have_check="no (Check is missing: install check)"])
AM_CONDITIONAL([HAVE_CHECK], [test "x$have_check" = xyes])
CONCLOCK_SUMMARY([unit tests], [$have_check])

AC_LANG_PUSH([C++])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <mutex>]], [[std::mutex mutex; mutex.lock();]])],
  [have_cxx=yes], [have_cxx="no (a C++ compiler is missing: install g++)"])
AC_LANG_POP([C++])
AM_CONDITIONAL([HAVE_CXX], [test "x$have_cxx" = xyes])
CONCLOCK_SUMMARY([C++ tests], [$have_cxx])])
