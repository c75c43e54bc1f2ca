/* Public option structs begin with their size, so that later versions can add to them. */
#ifndef SS_STUDY_PARALLEL_OPTIONS_H
#define SS_STUDY_PARALLEL_OPTIONS_H

#include <steerspace/study.h>

#include <omp.h>
#include <string.h>

/** Lays the caller's options, which may be NULL or of an older version, over the defaults.
 *  A size of 0 is a struct that was zeroed and filled by hand. */
static inline void ss_take_options(void *defaults, size_t size, const void *given)
{
    size_t given_size = given ? *(const size_t *)given : 0;
    if (given)
        memcpy(defaults, given, given_size > 0 && given_size < size ? given_size : size);
}

/** Likewise for a stage's options; `threads` is then at least 1. */
static inline ss_study_options ss_take_study_options(const ss_study_options *given)
{
    ss_study_options options = ss_study_defaults();
    ss_take_options(&options, sizeof options, given);
    if (options.threads < 1)
        options.threads = omp_get_max_threads();
    return options;
}

#endif
