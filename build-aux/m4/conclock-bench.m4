# CONCLOCK_BENCH: the benchmarks' peers. All are optional.
AC_DEFUN([CONCLOCK_BENCH],
[AC_CHECK_LIB([dl], [dlopen], [AC_SUBST([BENCH_DL_LIBS], [-ldl])])])
