/* Scoring trajectory files: one, agent by agent, or a folder of them, run by run. */
#ifndef SS_STUDY_SCORE_SCORING_H
#define SS_STUDY_SCORE_SCORING_H

#include "analyze/metrics/score.h"
#include "io/trajectory/file.h"
#include "study/score/score.h"

typedef struct ss_own_weights {
    int64_t id; /* as in the file */
    ss_score_weights weights;
} ss_own_weights;

typedef struct ss_scoring {
    ss_trajectory_options reading;
    ss_score_weights agent_weights, case_weights;
    const ss_own_weights *own; /* for those who do not have `agent_weights` */
    size_t own_count;
    const ss_expr *requirement; /* that every agent must meet, or NULL */
    bool all_metrics;
} ss_scoring;

/** A run in a few numbers. */
typedef struct ss_run_score {
    ss_outcome outcome;
    size_t agents, breaches;
    size_t failures;            /* agents that do not meet the requirement */
    double time, energy, score; /* means over the agents */
} ss_run_score;

/** Scores tracks that were read from `path` with the scoring's options. `table` may be NULL; it
 *  gets a row for each agent. */
ss_status ss_score_tracks(const char *path, const ss_trajectory *trajectory,
                          const ss_scoring *scoring, ss_run_score *score, ss_table **table,
                          ss_error *err);

/** The table has a row for each run, or if they are stored, for each category. With scenarios, what
 *  follows their time limit does not count. *failures is the runs that fail the requirement. */
ss_status ss_score_folder(const char *path, const ss_score_options *options,
                          const ss_scoring *scoring, ss_table **table, size_t *failures,
                          ss_error *err);

#endif
