/* Stand-ins for the extensions of glibc that the code uses. The build includes this header in every
 * C file, and configure defines SS_LACKS_NAME for each extension that the C library lacks. */
#ifndef SS_CORE_BASE_PORTABLE_H
#define SS_CORE_BASE_PORTABLE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#ifdef SS_HAS_XLOCALE_H
#include <xlocale.h>
#endif

char *ss_basename(const char *path);
void *ss_mempcpy(void *to, const void *from, size_t size);
void *ss_memrchr(const void *bytes, int wanted, size_t size);
char *ss_strchrnul(const char *text, int wanted);
void *ss_reallocarray(void *items, size_t count, size_t item_bytes);
void ss_qsort_r(void *items, size_t count, size_t item_bytes,
                int (*compare)(const void *a, const void *b, void *context), void *context);

/* Other libraries have only POSIX's basename, which may change its argument. */
#if !defined(__GLIBC__) || defined(SS_LACKS_BASENAME)
#define basename ss_basename
#endif
#ifdef SS_LACKS_MEMPCPY
#define mempcpy ss_mempcpy
#endif
#ifdef SS_LACKS_MEMRCHR
#define memrchr ss_memrchr
#endif
#ifdef SS_LACKS_STRCHRNUL
#define strchrnul ss_strchrnul
#endif
#ifdef SS_LACKS_REALLOCARRAY
#define reallocarray ss_reallocarray
#endif
#ifdef SS_LACKS_QSORT_R
#define qsort_r ss_qsort_r
#endif
#ifdef SS_LACKS_FPUTS_UNLOCKED
#undef fwrite_unlocked
#define fputs_unlocked fputs
#define fputc_unlocked fputc
#define fwrite_unlocked fwrite
#endif
#ifdef SS_LACKS_ST_MTIM
#define st_mtim st_mtimespec
#endif

#endif
