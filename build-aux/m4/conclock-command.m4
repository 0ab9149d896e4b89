# CONCLOCK_COMMAND: the command needs the shims; its profile and debug also need libdw.
AC_DEFUN([CONCLOCK_COMMAND],
[AS_IF([test -z "$BUILD_SHIMS_TRUE"],
  [have_command=yes
   PKG_CHECK_MODULES([LIBDW], [libdw libelf], [have_recorders=yes],
     [have_recorders="no (libdw is missing: install libdw-dev)"])],
  [have_command="no (it needs the shims)"
   have_recorders=$have_command])
AS_IF([test "x$have_recorders" = xyes],
  [AC_DEFINE([HAVE_RECORDERS], [1], [Define to 1 to build conclock profile and conclock debug.])])
AM_CONDITIONAL([BUILD_RECORDERS], [test "x$have_recorders" = xyes])
CONCLOCK_SUMMARY([conclock run, compare], [$have_command])
CONCLOCK_SUMMARY([profile, debug], [$have_recorders])])
