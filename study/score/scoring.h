/* Scoring one trajectory agent by agent, and a folder of trajectories run by run. */
#ifndef SS_STUDY_SCORE_SCORING_H
#define SS_STUDY_SCORE_SCORING_H

#include "analyze/metrics/score.h"
#include "core/text/table.h"
#include "io/trajectory/file.h"

#include <steerspace/judge.h>

typedef struct ss_weight_override {
    ss_id_text id; /* as in the file */
    ss_score_weights weights;
} ss_weight_override;

typedef struct ss_scoring {
    ss_trajectory_options reading;
    ss_score_weights agent_weights, case_weights;
    const ss_weight_override *overrides; /* these replace `agent_weights` for single agents */
    size_t override_count;
    const ss_expr *requirement; /* that every agent must meet, or NULL */
    bool all_metrics;
} ss_scoring;

/** The totals and means of one run. */
typedef struct ss_run_score {
    ss_outcome outcome;
    size_t agents, breaches;
    size_t failures;            /* agents that do not meet the requirement */
    double time, energy, score; /* means over the agents */
} ss_run_score;

/** Scores one run that was read from `path` with the scoring's options. */
ss_status ss_score_run(const char *path, const ss_trajectory *trajectory, const ss_scoring *scoring,
                       ss_run_score *score, ss_error *err);

/** Scores all runs of a file, and gives a row for each agent of each. *failures counts the agents
 *  that fail the requirement. */
ss_status ss_score_agents(const char *path, const ss_recorded_runs *runs, const ss_scoring *scoring,
                          ss_table **table, size_t *failures, ss_error *err);

/** Fails if the scoring has weights for an id that none of the runs has. */
ss_status ss_scoring_check_ids(const char *path, const ss_recorded_runs *runs,
                               const ss_scoring *scoring, ss_error *err);

/** The table has a row for each run, or for each category if the runs are stored. A run with a
 * scenario is cut at its time limit. *failures counts the runs that fail the requirement. */
ss_status ss_score_folder(const char *path, const ss_score_options *options,
                          const ss_scoring *scoring, ss_table **table, size_t *failures,
                          ss_error *err);

#endif
