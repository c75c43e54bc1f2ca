/* The commands that pass a study on to others (docs/c-library.md).
 * `options` and `observer` may be NULL, and lists are comma-separated. Free each table with
 * ss_table_free, even after a failure. */
#ifndef STEERSPACE_SHARE_H
#define STEERSPACE_SHARE_H

#include <steerspace/table.h>

/** Start from ss_report_defaults(). */
typedef struct ss_report_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    int threads; /**< 0: all */
    bool force;  /**< replace files that exist */
    /** How many of each category's hardest scenarios to replay. If negative, its failure set,
     *  or all of a hard set. */
    int replays;
    const char *hard_set; /**< a study from ss_curate, whose leaderboard and replays are added */
} ss_report_options;

static inline ss_report_options ss_report_defaults(void)
{
    static ss_report_options zero;
    ss_report_options options = zero;
    options.size = sizeof options;
    options.replays = -1;
    return options;
}

/** Writes FOLDER/index.html and the files for a paper: all of them or none. *table has one row: the
 *  numbers of replays and of those files. */
SS_API ss_status ss_report(const char *study, const char *folder, const ss_report_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_export_defaults(). */
typedef struct ss_export_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *format;    /**< "steersuite", "json" or "csv" (NULL) */
    const char *selection; /**< CATEGORY, CATEGORY/INDEX or a set such as "failure"; NULL: all */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    bool table_only;       /**< with csv and a study: write only results.csv */
    bool force;            /**< replace files */
    bool paths;            /**< with json: add each agent's shortest path, and the time limit */
} ss_export_options;

static inline ss_export_options ss_export_defaults(void)
{
    static ss_export_options zero;
    ss_export_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Writes a study's scenarios as FOLDER/CATEGORY/INDEX.EXT, and a scenario file's as
 * FOLDER/INDEX.EXT. With csv, a study also gets results.csv. A failure writes nothing. *table has
 * one row: the number of scenario files, and the name results.csv if that was written. */
SS_API ss_status ss_export(const char *file, const char *folder, const ss_export_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_verify_defaults(). */
typedef struct ss_verify_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    const char *categories; /**< NULL: all */
    /** Simulate every scenario again, and repeat the study, screening or search that the scenarios
     *  were chosen from. */
    bool all;
    size_t sample; /**< without `all`, the number of scenarios simulated in each category */
    uint64_t seed; /**< chooses the sample */
    int threads;   /**< 0: all */
} ss_verify_options;

static inline ss_verify_options ss_verify_defaults(void)
{
    ss_verify_options options = {sizeof options, NULL, false, 1000, 1, 0};
    return options;
}

/** Makes a study again from what it has stored. *summary has a row for each category, and its notes
 *  say what was not checked. *differences has the first few of each. If there are any, the call
 *  returns SS_EINPUT with both tables. */
SS_API ss_status ss_verify(const char *study, const ss_verify_options *options,
                           const ss_observer *observer, ss_table **summary, ss_table **differences,
                           ss_error *err);

#endif
