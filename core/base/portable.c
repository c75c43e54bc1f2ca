#include "core/base/portable.h"

#include <errno.h>

char *ss_basename(const char *path)
{
    const char *slash = strrchr(path, '/');
    return (char *)(slash ? slash + 1 : path);
}

void *ss_mempcpy(void *to, const void *from, size_t size)
{
    return (char *)memcpy(to, from, size) + size;
}

void *ss_memrchr(const void *bytes, int wanted, size_t size)
{
    while (size-- > 0)
        if (((const unsigned char *)bytes)[size] == (unsigned char)wanted)
            return (char *)bytes + size;
    return NULL;
}

char *ss_strchrnul(const char *text, int wanted)
{
    return (char *)text + strcspn(text, (const char[]){(char)wanted, '\0'});
}

void *ss_reallocarray(void *items, size_t count, size_t item_bytes)
{
    size_t size = 0;
    if (!__builtin_mul_overflow(count, item_bytes, &size))
        return realloc(items, size ? size : 1);
    errno = ENOMEM;
    return NULL;
}

static _Thread_local struct comparison {
    int (*compare)(const void *a, const void *b, void *context);
    void *context;
} current;

static int compare_in_context(const void *a, const void *b)
{
    return current.compare(a, b, current.context);
}

void ss_qsort_r(void *items, size_t count, size_t item_bytes,
                int (*compare)(const void *a, const void *b, void *context), void *context)
{
    struct comparison outer = current;
    current = (struct comparison){compare, context};
    qsort(items, count, item_bytes, compare_in_context);
    current = outer;
}
