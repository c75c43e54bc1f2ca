/* Judging steering on the chosen cases of a suite. */
#ifndef SS_STUDY_SUITE_RUN_H
#define SS_STUDY_SUITE_RUN_H

#include "io/trajectory/file.h"
#include "sim/algorithm.h"
#include "study/suite/suite.h"

/** One entrant on one case. */
typedef struct ss_trial {
    ss_assessment run;        /* has no agents if the case is not chosen, or its file is missing */
    ss_metrics means;         /* over the agents for whom each is known */
    uint32_t *agent_failures; /* for each agent, a bit for each of the suite's constraints */
    uint32_t failures;        /* of any agent */
    double score;
} ss_trial;

/** An algorithm, or a folder of trajectories that were made elsewhere. */
typedef struct ss_entrant {
    char *name;
    const ss_algorithm *algorithm; /* NULL for a folder */
    char **files;                  /* a folder's trajectory of each case, or NULL */
    ss_trial *trials;              /* for each case */
} ss_entrant;

/** Starts with the first three set, and the rest 0. */
typedef struct ss_contest {
    const ss_suite *suite;
    int threads;
    ss_trajectory_options reading; /* its observer hears everything; the scenario is not used */
    ss_entrant *entrants;
    size_t count, capacity;
} ss_contest;

/* What is entered must outlive the contest. */
ss_status ss_contest_add_algorithm(ss_contest *contest, const ss_algorithm *algorithm,
                                   ss_error *err);
/** A file belongs to the case whose name or index stands before its first dot. */
ss_status ss_contest_add_folder(ss_contest *contest, const char *folder, ss_error *err);

ss_status ss_contest_run(ss_contest *contest, ss_error *err);
void ss_contest_free(ss_contest *contest);

static inline bool ss_trial_passed(const ss_trial *trial)
{
    return trial->run.count > 0 && trial->failures == 0;
}

#endif
