/* Reading and printing numbers with a decimal point, whatever locale the host program has set. */
#ifndef SS_CORE_BASE_PLAIN_LOCALE_H
#define SS_CORE_BASE_PLAIN_LOCALE_H

#include <locale.h>
#include <stdarg.h>
#include <stddef.h>

/** The "C" locale. Do not free it. */
locale_t ss_plain_locale(void);

/** As vsnprintf, in that locale. */
__attribute__((format(printf, 3, 0))) int ss_plain_vsnprintf(char *out, size_t size,
                                                             const char *format, va_list args);

#endif
