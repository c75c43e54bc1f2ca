/* Reducing a failing scenario to the agents and obstacles that make it fail (docs/search.md). */
#ifndef SS_STUDY_SEARCH_SHRINK_H
#define SS_STUDY_SEARCH_SHRINK_H

#include "core/text/table.h"

/** Start from ss_shrink_defaults(). */
typedef struct ss_shrink_options {
    size_t size;           /* of this struct, so that later versions can add to it */
    const char *algorithm; /* required: the algorithm that fails */
    const char *against;   /* NULL, or an algorithm that must not fail */
    const char *condition; /* what counts as failing; NULL: as ss_failure_shown chooses */
    const char *selection; /* CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    bool force;            /* replace the file */
    int threads;           /* 0: all */
} ss_shrink_options;

static inline ss_shrink_options ss_shrink_defaults(void)
{
    ss_shrink_options options = {.size = sizeof options};
    return options;
}

/** Makes the checks of ss_shrink that need no scenario, so that a caller can fail early. */
ss_status ss_shrink_check(const char *output, const ss_shrink_options *given, ss_error *err);

/** Shrinks a scenario of a study or scenario file, and writes the result to `output`, which must
 *  end in .json. *table has a row for the scenario before, and one for it after. */
ss_status ss_shrink(const char *path, const char *output, const ss_shrink_options *given,
                    const ss_observer *observer, ss_table **table, ss_error *err);

#endif
