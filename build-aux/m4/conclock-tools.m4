# CONCLOCK_TOOLS: names a missing tool's package before Autoconf's own checks fail without it.
AC_DEFUN([CONCLOCK_TOOLS],
[m4_ifndef([LT_INIT], [m4_fatal([Libtool is missing: install libtool])])
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing: install pkg-config])])
conclock_missing=
CONCLOCK_TOOL([CC], [gcc cc clang], [a C compiler], [gcc])
CONCLOCK_TOOL([MAKE], [make gmake], [GNU make], [make])
CONCLOCK_TOOL([AR], [ar], [an archiver], [binutils])
CONCLOCK_TOOL([BASH], [bash], [bash], [bash])
AS_IF([test -n "$conclock_missing"], [AC_MSG_ERROR([some tools are missing:$conclock_missing])])])

# CONCLOCK_TOOL(VARIABLE, PROGRAMS, WHAT, PACKAGE): content if the user has set VARIABLE.
AC_DEFUN([CONCLOCK_TOOL],
[conclock_found=$$1
for conclock_tool in $2; do
  for conclock_name in $conclock_tool ${host_alias:+$host_alias-$conclock_tool}; do
    command -v "$conclock_name" >/dev/null && conclock_found=yes
  done
done
test -n "$conclock_found" || conclock_missing="$conclock_missing
  $3: install $4"])

# CONCLOCK_PKG_CONFIG: without it, the optional parts that are found through it are off.
AC_DEFUN([CONCLOCK_PKG_CONFIG],
[AC_REQUIRE([PKG_PROG_PKG_CONFIG])
AS_IF([test -z "$PKG_CONFIG"],
  [CONCLOCK_SUMMARY([optional libraries], [not looked for (install pkg-config)])])])
