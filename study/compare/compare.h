/* Testing one algorithm against another on the same scenarios (docs/statistics.md). */
#ifndef SS_STUDY_COMPARE_COMPARE_H
#define SS_STUDY_COMPARE_COMPARE_H

#include "core/text/table.h"

/** The texts are lists with commas. */
typedef struct ss_compare_options {
    /** The baseline A and the candidate B. With two studies, one name stands for both, and NULL for
     *  each algorithm that both have; with one study, NULL stands for its only two. */
    const char *algorithms;
    const char *categories; /* NULL: all that have results of both */
    const char *sets;       /* of the first study: failure, challenge or rest. NULL: all */
    const char *measures;   /* quality (NULL), coverage or collisions */
    double margin;          /* a difference no larger than this counts as none */
    size_t worst;           /* rows in that table, for each pair of algorithms and measure */
} ss_compare_options;

typedef struct ss_comparison {
    ss_table *tests;    /* a row for each pair of algorithms, measure and category */
    ss_table *worst;    /* the scenarios in which B loses most */
    size_t regressions; /* tests in which B is worse */
} ss_comparison;

/** A's results are those of `first`, and B's those of `second`, or of `first` if that is NULL. */
ss_status ss_compare(const char *first, const char *second, const ss_compare_options *options,
                     const ss_observer *observer, ss_comparison *comparison, ss_error *err);

#endif
