# CONCLOCK_STRUCTURES: xxHash, which the dict inlines from its header. Nothing is linked.
AC_DEFUN([CONCLOCK_STRUCTURES],
[AC_CACHE_CHECK([for xxhash.h 0.8 or later], [conclock_cv_xxhash],
  [AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#define XXH_INLINE_ALL
#include <xxhash.h>
#if XXH_VERSION_NUMBER < 800
#error too old
#endif]])], [conclock_cv_xxhash=yes], [conclock_cv_xxhash=no])])
AS_IF([test "x$conclock_cv_xxhash" = xno],
  [AC_MSG_ERROR([xxhash.h 0.8 or later is missing: install libxxhash-dev.
For a cross or musl build, copy that one header to a folder and add CPPFLAGS='-isystem FOLDER'.])])])
