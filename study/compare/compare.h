/* Testing one algorithm against another on the same scenarios (docs/statistics.md). */
#ifndef SS_STUDY_COMPARE_COMPARE_H
#define SS_STUDY_COMPARE_COMPARE_H

#include "core/text/table.h"

/** Start from ss_compare_defaults(). Lists are texts with commas between the items. */
typedef struct ss_compare_options {
    size_t size; /* of this struct, so that later versions can add to it */
    /** The baseline A and the candidate B. With two studies, one name means that algorithm in both,
     *  and NULL means each algorithm that both have. With one study, NULL means its only two. */
    const char *algorithms;
    const char *categories;  /* NULL: all that have results of both */
    const char *sets;        /* of the first study: failure, challenge or rest. NULL: all */
    const char *measures;    /* quality (NULL), coverage, collisions or clean */
    double margin;           /* a difference no larger than this counts as none */
    size_t worst;            /* rows of *worst for each pair of algorithms and measure */
    bool fail_on_regression; /* return SS_EINPUT, with both tables, if B is worse in any test */
} ss_compare_options;

static inline ss_compare_options ss_compare_defaults(void)
{
    ss_compare_options options = {.size = sizeof options, .worst = 10};
    return options;
}

/** A's results come from the study `first`, and B's from `second`, or from `first` if that is NULL.
 *  *tests has a row for each pair of algorithms, measure and category. *worst lists the scenarios
 *  in which B loses most. */
ss_status ss_compare(const char *first, const char *second, const ss_compare_options *given,
                     const ss_observer *observer, ss_table **tests, ss_table **worst,
                     ss_error *err);

#endif
