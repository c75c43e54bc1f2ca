/* Running and scoring the chosen cases of a suite. */
#ifndef SS_STUDY_SUITE_RUN_H
#define SS_STUDY_SUITE_RUN_H

#include "io/trajectory/file.h"
#include "sim/algorithm.h"
#include "study/suite/suite.h"

/** The result of one entry on one case. */
typedef struct ss_case_result {
    ss_assessment run;        /* has no agents if the case is not chosen, or its file is missing */
    ss_metrics means;         /* over the agents for whom each is known */
    uint32_t *agent_failures; /* for each agent, a bit for each of the suite's constraints */
    uint32_t failures;        /* of any agent */
    double score;
} ss_case_result;

/** An algorithm, or a folder of trajectories from another simulator. */
typedef struct ss_suite_entry {
    char *name;
    const ss_algorithm *algorithm; /* NULL for a folder */
    char **files;                  /* a folder's trajectory of each case, or NULL */
    ss_case_result *results;       /* for each case */
} ss_suite_entry;

/** Set the first three members, and leave the rest 0. */
typedef struct ss_suite_run {
    const ss_suite *suite;
    int threads;
    ss_trajectory_options reading; /* also has the observer; its scenario is not used */
    ss_suite_entry *entries;
    size_t count, capacity;
} ss_suite_run;

/* The algorithm must outlive the run. */
ss_status ss_suite_run_add_algorithm(ss_suite_run *suite_run, const ss_algorithm *algorithm,
                                     ss_error *err);
/** A file belongs to the case whose name or index stands before its first dot. */
ss_status ss_suite_run_add_folder(ss_suite_run *suite_run, const char *folder, ss_error *err);

ss_status ss_suite_run_cases(ss_suite_run *suite_run, ss_error *err);
void ss_suite_run_free(ss_suite_run *suite_run);

static inline bool ss_case_result_passed(const ss_case_result *result)
{
    return result->run.count > 0 && result->failures == 0;
}

#endif
