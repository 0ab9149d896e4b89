# CONCLOCK_SUMMARY(PART, STATE): adds a line to the table that configure ends with.
# For a part that is off, STATE says what is missing and which package has it.
AC_DEFUN([CONCLOCK_SUMMARY],
[conclock_summary="$conclock_summary
$(printf '  %-22s %s' "$1" "$2")"])

AC_DEFUN([CONCLOCK_PRINT_SUMMARY],
[AC_MSG_RESULT([
$PACKAGE_STRING, to be installed under $prefix
$conclock_summary
])])
