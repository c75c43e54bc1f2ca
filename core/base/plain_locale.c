#include "core/base/plain_locale.h"

#include <pthread.h>
#include <stdio.h>

static locale_t plain;

static void make_plain_locale(void)
{
    plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

locale_t ss_plain_locale(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_plain_locale);
    return plain;
}

int ss_plain_vsnprintf(char *out, size_t size, const char *format, va_list args)
{
    locale_t before = uselocale(ss_plain_locale());
    int length = vsnprintf(out, size, format, args);
    uselocale(before);
    return length;
}
