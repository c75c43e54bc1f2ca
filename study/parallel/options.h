/* Reading public option structs. Each begins with its size, so later versions can add fields. */
#ifndef SS_STUDY_PARALLEL_OPTIONS_H
#define SS_STUDY_PARALLEL_OPTIONS_H

#include <steerspace/study.h>

#include <omp.h>
#include <string.h>

/** Copies the caller's options, which may be NULL or an older, shorter struct, over the defaults. A
 *  size of 0 means that the caller zeroed the struct and filled it by hand. */
static inline void ss_take_options(void *defaults, size_t size, const void *given)
{
    size_t given_size = given ? *(const size_t *)given : 0;
    if (given)
        memcpy(defaults, given, given_size > 0 && given_size < size ? given_size : size);
}

/** Does the same for a stage's options, and makes `threads` at least 1. */
static inline ss_study_options ss_take_study_options(const ss_study_options *given)
{
    ss_study_options options = ss_study_defaults();
    ss_take_options(&options, sizeof options, given);
    if (options.threads < 1)
        options.threads = omp_get_max_threads();
    return options;
}

#endif
