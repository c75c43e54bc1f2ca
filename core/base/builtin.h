/* The text files of data/, which the build compiles into the library. */
#ifndef SS_CORE_BASE_BUILTIN_H
#define SS_CORE_BASE_BUILTIN_H

#include <stddef.h>

typedef struct ss_builtin {
    const char *path; /* below data/, such as "categories/single-agent.ini" */
    const char *text; /* ends with a NUL */
    size_t length;
} ss_builtin;

/** Sorted by path; the last entry's path is NULL. */
extern const ss_builtin ss_builtins[];

#endif
