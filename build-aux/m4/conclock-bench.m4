# CONCLOCK_BENCH_PEER(NAME, PACKAGE, TEST): the conditional BENCH_NAME, if TEST sets found=yes.
AC_DEFUN([CONCLOCK_BENCH_PEER],
[found=no
$3
AM_CONDITIONAL([BENCH_$1], [test "x$found" = xyes])
AS_IF([test "x$found" != xyes], [bench_missing="$bench_missing $2"])])

# CONCLOCK_BENCH_MODULES(NAME, PACKAGE, MODULES): a peer that pkg-config knows.
AC_DEFUN([CONCLOCK_BENCH_MODULES],
[CONCLOCK_BENCH_PEER([$1], [$2], [PKG_CHECK_MODULES([$1], [$3], [found=yes], [:])])])

# CONCLOCK_BENCH_HEADER(NAME, PACKAGE, HEADER): one that it does not. The header is only looked for,
# because compiling these takes seconds.
AC_DEFUN([CONCLOCK_BENCH_HEADER],
[CONCLOCK_BENCH_PEER([$1], [$2],
  [AC_MSG_CHECKING([for $3])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#if !__has_include(<$3>)
#error missing
#endif]])], [found=yes])
AC_MSG_RESULT([$found])])])

# CONCLOCK_BENCH: the benchmarks' peers. All are optional.
AC_DEFUN([CONCLOCK_BENCH],
[AC_CHECK_LIB([dl], [dlopen], [AC_SUBST([BENCH_DL_LIBS], [-ldl])])

bench_missing=
CONCLOCK_BENCH_HEADER([NSYNC], [libnsync-dev], [nsync_mu.h])
CONCLOCK_BENCH_MODULES([CK], [libck-dev], [ck])
CONCLOCK_BENCH_MODULES([URCU], [liburcu-dev], [liburcu-cds liburcu-memb liburcu-qsbr])
CONCLOCK_BENCH_MODULES([ABSEIL], [libabsl-dev], [absl_synchronization])
CONCLOCK_BENCH_MODULES([TBB], [libtbb-dev], [tbb >= 2021.5])
CONCLOCK_BENCH_HEADER([CUCKOO], [libcuckoo-dev], [libcuckoo/cuckoohash_map.hh])
CONCLOCK_BENCH_HEADER([MOODYCAMEL], [libconcurrentqueue-dev], [concurrentqueue/concurrentqueue.h])

AC_ARG_VAR([CARGO], [Rust's build tool, for the parking_lot benchmark])
AC_ARG_VAR([CARGO_CRATES], [the folder of packaged crates @<:@/usr/share/cargo/registry@:>@])
: "${CARGO_CRATES:=/usr/share/cargo/registry}"
dnl The system's cargo comes first, because it is the one that the packaged crates were tested with.
AC_PATH_PROG([CARGO], [cargo], [], [/usr/bin$PATH_SEPARATOR$PATH])
CONCLOCK_BENCH_PEER([PARKING_LOT], [cargo librust-parking-lot-dev],
  [for crate in "$CARGO_CRATES"/parking_lot-0.12*; do
  AS_IF([test -n "$CARGO" && test -d "$crate"], [found=yes])
done])

AS_IF([test -z "$bench_missing"], [bench_peers=all],
  [bench_peers="not all (for the rest, install$bench_missing)"])
CONCLOCK_SUMMARY([benchmark peers], [$bench_peers])])
