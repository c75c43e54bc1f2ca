/* Making a study, stage by stage or all at once (docs/study-file.md, docs/clusters.md).
 *
 * Each call either completes or leaves the files as they were, and locks out other writers. The
 * same inputs give the same bytes on any number of threads. In every call `options`, `observer` and
 * `table` may be NULL. *table receives a summary; free it with ss_table_free. */
#ifndef STEERSPACE_STUDY_H
#define STEERSPACE_STUDY_H

#include <steerspace/table.h>

/** Start from ss_study_defaults(). Each stage ignores the other stages' options. Lists are
 *  comma-separated names. */
typedef struct ss_study_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    int threads; /**< 0: all */
    bool force;  /**< replace a file, or results, that exist */
    /** The built-in categories to generate, or the study's categories to work on. "hard" names all
     *  the hard ones. NULL: all of a study's; in generating, the first twelve, or none if `specs`
     *  are given. */
    const char *categories;

    /* Generating. */
    const char *const *specs; /**< files that each define a category */
    size_t spec_count;
    const char *where;           /**< a further constraint, such as "agents <= 6" */
    uint64_t count;              /**< scenarios in each category, over all shards */
    uint64_t seed;               /**< below 2^63 */
    uint32_t shard, shard_count; /**< make only this part, from 0; a count of 0 makes the whole */

    /* Rating. */
    const char *paths; /**< "exact" (NULL) or "grid" */
    /** "fit", "paper" or eight numbers. NULL: fit; an extract keeps its own. */
    const char *weights;
    const char *model; /**< a file from ss_train that predicts difficulty; NULL: the built-in one */

    /* Simulating. */
    const char *algorithms; /**< NULL: orca, ppr, egocentric and reactive */
    bool timing;            /**< ss_simulate: also store CPU time per agent step, which varies */

    /** Analysing: the algorithms whose mean quality defines the sets. NULL: orca, ppr and
     *  egocentric; if any of those lacks results, the stored panel, or else the simulated ones. */
    const char *panel;

    /* Options that belong to a single function. */
    bool resume;      /**< ss_run: continue from the blocks that a stopped run finished */
    const char *name; /**< ss_import: of the category; NULL: "imported" */
    const char *sets; /**< ss_extract: "failure", "challenge" or both (NULL) */
    size_t agents;    /**< ss_import: rows of a MovingAI .scen in each scenario; 0: ten */
    uint64_t diverse; /**< ss_extract: pick this many in total, covering the families; 0: all */

    /* Searching (docs/search.md). */
    const char *against; /**< NULL, or algorithms that are to do well where `algorithms` fail */
    uint64_t budget;     /**< simulations for each category */
    uint64_t keep;       /**< scenarios in each category, as for ss_screen; ss_curate: in all */

    /** ss_run and ss_simulate: runs of each scenario, up to 100 (docs/repeats.md). 0: as many as
     *  the study has, or else one. */
    uint64_t repeats;

    /* Generating on a floor plan (docs/floor-plans.md). */
    const char *map;                  /**< a floor plan, which makes a category; or NULL */
    double scale;                     /**< m a pixel, for a PNG or PGM */
    size_t least_agents, most_agents; /**< in each scenario on the plan; 0: from 2 to 6 */
    double radius;                    /**< m, of those agents; 0: 0.5 */

    /** ss_search, and ss_simulate with `robot`: NULL, or a policy (<steerspace/stepper.h>) that is
     *  run as `algorithms` are. */
    const struct ss_policy *policy;
    /** ss_search and ss_simulate: NULL, or options (<steerspace/robot.h>) under which the policy
     * and each algorithm steer only a robot. Their scenarios, selection and algorithm are not used.
     */
    const struct ss_robot_options *robot;
} ss_study_options;

static inline ss_study_options ss_study_defaults(void)
{
    static ss_study_options zero;
    ss_study_options options = zero;
    options.size = sizeof options;
    options.count = 10000;
    options.seed = 1;
    options.budget = 10000;
    options.keep = 1000;
    return options;
}

/** Generates, rates, simulates and analyses, planning each scenario once. The file is the same as
 *  after running the four stages in turn. A shard is not analysed until it is merged. */
SS_API ss_status ss_run(const char *study, const ss_study_options *options,
                        const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes a study of `count` random scenarios in each category. */
SS_API ss_status ss_generate(const char *study, const ss_study_options *options,
                             const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes a rated and analysed study of scenarios on which `algorithms` do badly; the first is
 *  the hardest. It needs `algorithms` or `policy`, and `categories` or `specs`. With `robot` the
 *  study has the robots' results and runs, and no analysis. */
SS_API ss_status ss_search(const char *study, const ss_study_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes a hard set (docs/hard-set.md): `keep` scenarios in all, each with a witness, on which
 *  `algorithms` are seldom clean. By default these are the nine planners, the categories are the
 *  hard ones, and there are ten fresh `repeats`. It warns if it finds fewer scenarios, and fails
 *  with SS_EINPUT if it finds none. */
SS_API ss_status ss_curate(const char *study, const ss_study_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes a study of one category from scenario files, and warns of agents that have no path. */
SS_API ss_status ss_import(const char *study, const char *const *files, size_t file_count,
                           const ss_study_options *options, const ss_observer *observer,
                           ss_table **table, ss_error *err);

/** Generates `count` scenarios in each category, and makes a rated study of the `keep` that are
 *  predicted to be hardest. */
SS_API ss_status ss_screen(const char *study, const ss_study_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Stores the complexity features, weights and scores, and the predicted difficulty. */
SS_API ss_status ss_rate(const char *study, const ss_study_options *options,
                         const ss_observer *observer, ss_table **table, ss_error *err);

/** Stores each algorithm's results. With `robot`, the algorithms are by default the nine planners
 *  and the dynamic window, and *table is the robots' leaderboard. */
SS_API ss_status ss_simulate(const char *study, const ss_study_options *options,
                             const ss_observer *observer, ss_table **table, ss_error *err);

/** Stores panel quality, the failure and challenge sets, and clusters for each category that has
 *  results. An extract keeps its sets. */
SS_API ss_status ss_analyze(const char *study, const ss_study_options *options,
                            const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes a study of the hard scenarios of an analysed one, with their indices and results.
 *  From a hard set, `diverse` without `sets` picks scenarios that stand for all of it. */
SS_API ss_status ss_extract(const char *extract, const char *study, const ss_study_options *options,
                            const ss_observer *observer, ss_table **table, ss_error *err);

/** Joins all the shards of one study, given in any order, then fits the weights and selects the
 *  sets over the whole study. */
SS_API ss_status ss_merge(const char *study, const char *const *shards, size_t shard_count,
                          const ss_study_options *options, const ss_observer *observer,
                          ss_table **table, ss_error *err);

#endif
