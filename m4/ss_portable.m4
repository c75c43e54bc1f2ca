# SS_LACKS(NAME, HEADER, STATEMENT): defines SS_LACKS_NAME unless the statement builds.
AC_DEFUN([SS_LACKS], [
  AC_CACHE_CHECK([for $1 as glibc has it], [ss_cv_has_$1],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#define _GNU_SOURCE
#include <$2>]], [[$3]])], [ss_cv_has_$1=yes], [ss_cv_has_$1=no])])
  AS_IF([test "$ss_cv_has_$1" = no],
    [AC_DEFINE(AS_TR_CPP([SS_LACKS_$1]), [1], [The C library lacks glibc's $1.])])
])

# SS_PORTABLE: chooses the stand-ins of core/base/portable.h. BSD's qsort_r takes its arguments in
# another order, so that check declares glibc's.
AC_DEFUN([SS_PORTABLE], [
  SS_LACKS([mempcpy], [string.h], [void *volatile used = mempcpy; return !used;])
  SS_LACKS([memrchr], [string.h], [void *volatile used = memrchr; return !used;])
  SS_LACKS([strchrnul], [string.h], [void *volatile used = strchrnul; return !used;])
  SS_LACKS([reallocarray], [stdlib.h], [void *volatile used = reallocarray; return !used;])
  SS_LACKS([fputs_unlocked], [stdio.h], [void *volatile used = fputs_unlocked; return !used;])
  SS_LACKS([qsort_r], [stdlib.h],
    [void (qsort_r)(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);
     void *volatile used = qsort_r; return !used;])
  SS_LACKS([st_mtim], [sys/stat.h], [static struct stat info; return (int)info.st_mtim.tv_nsec;])
  AC_CHECK_HEADER([xlocale.h],
    [AC_DEFINE([SS_HAS_XLOCALE_H], [1], [The functions that take a locale are in xlocale.h.])])
  AC_SEARCH_LIBS([iconv_open], [iconv])
])
