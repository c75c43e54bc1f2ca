/* Running a benchmark suite, listing its cases, or writing them as files (docs/suite.md). */
#ifndef SS_STUDY_SUITE_BENCHMARK_H
#define SS_STUDY_SUITE_BENCHMARK_H

#include "core/text/table.h"

/** The values of the option `by`, then NULL. */
extern const char *const ss_suite_row_kinds[];

/** Start from ss_suite_defaults(). Lists are texts with commas between the items. */
typedef struct ss_suite_options {
    size_t size;            /* of this struct, so that later versions can add to it */
    const char *file;       /* a suite file; NULL: SteerBench */
    const char *cases;      /* cases, scenarios or groups; NULL: all */
    const char *algorithms; /* NULL: the default ones, or none if there are folders */
    const char *by; /* a row for each algorithm and "case" (NULL), "agent", "group" or "suite" */
    bool overview;  /* with no `by`: a row for each case, with the algorithms side by side */
    int threads;    /* 0: all */

    /* Reading the folders' trajectories. */
    double fps;          /* frame numbers a second; 0: as the file says */
    const char *unit;    /* "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /* such as "frame,id,x,y"; NULL: as the file says */
    const char *run;     /* the one run to read, of a file that has several; or NULL */

    /* Each of `list`, `text` and `output` runs nothing, and excludes the other two. */
    bool list;          /* give a row for each case */
    bool text;          /* give the suite file's text, in a table of one cell */
    const char *output; /* write the cases as a study, or with `format` into a folder */
    const char *format; /* "steersuite", "json" or "csv" */
    bool force;         /* replace files */
} ss_suite_options;

static inline ss_suite_options ss_suite_defaults(void)
{
    ss_suite_options options = {.size = sizeof options};
    return options;
}

/** Scores algorithms, and folders of trajectories from other simulators, on the suite's cases.
 *  *totals is the table by suite if *table is an overview, and otherwise NULL. With `output`, both
 *  are NULL. Free them even after a failure. */
ss_status ss_benchmark(const char *const *folders, size_t folder_count,
                       const ss_suite_options *given, const ss_observer *observer, ss_table **table,
                       ss_table **totals, ss_error *err);

#endif
