/* The commands that judge runs and algorithms (docs/c-library.md).
 * `options` and `observer` may be NULL, and lists are comma-separated. Free each table with
 * ss_table_free, even after a failure. */
#ifndef STEERSPACE_JUDGE_H
#define STEERSPACE_JUDGE_H

#include <steerspace/table.h>

/** Start from ss_score_defaults(). */
typedef struct ss_score_options {
    size_t size;         /**< of this struct, so that later versions can add to it */
    const char *weights; /**< "C,T,E": of each agent's collisions, time and energy; NULL: 50,1,1 */
    const char *agent_weights; /**< "ID=C:T:E,...": other weights for these agents */
    const char *case_weights;  /**< "C,T,E": further factors, for the run's score; NULL: 1,1,1 */
    /** A condition on metrics. If an agent fails it, the call returns SS_EINPUT with the table. */
    const char *require;
    bool all_metrics; /**< for one file: give all of SteerBench's metrics */

    /* For a folder. */
    const char
        *store; /**< the algorithm name under which to store the runs in `scenario`, or NULL */
    bool missing_fails; /**< a scenario with no file counts as one in which no agent arrived */
    bool force;         /**< replace stored results */
    int threads;        /**< 0: all */

    /* Reading a trajectory. */
    const char *scenario;  /**< the study or scenario file that was run, or NULL */
    const char *selection; /**< which of its scenarios: CATEGORY/INDEX */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    double radius;    /**< m, of all agents if there is no scenario; 0: as the file says, or 0.2 */
    double fps;       /**< frame numbers a second; 0: as the file says */
    const char *unit; /**< "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /**< such as "frame,id,x,y"; NULL: as the file says */
    const char *run;     /**< the one run to read, of a file that has several; or NULL */
} ss_score_options;

static inline ss_score_options ss_score_defaults(void)
{
    static ss_score_options zero;
    ss_score_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Scores a trajectory file, or a folder of them. *table has a row for each agent of a file, for
 * each run of a folder, or with `store` for each category. */
SS_API ss_status ss_score(const char *path, const ss_score_options *options,
                          const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_detect_defaults(). */
typedef struct ss_detect_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    /* Choosing the rules. */
    const char *rules, *sketch; /**< files that replace the built-in rules, or NULL */
    bool built_in;              /**< use the built-in rules as well as those files */
    const char *only, *except;  /**< lists of rules */
    const char *let;            /**< constants of the rules, such as "max_speed=3" */
    bool list;                  /**< give the table of rules, and read no file */

    /* For a study. */
    const char *algorithms; /**< NULL: all that have results */
    const char *categories; /**< NULL: all that have sets */
    bool force;             /**< count again even if counts are stored */
    int threads;            /**< 0: all */

    /* For a trajectory. */
    bool summary; /**< give each rule's total in place of the episodes */
    double every; /**< s; if not 0, count the episodes that start in each such period */
    /** A list of rules, or "any". If one fires, or is named but cannot be checked, the call returns
     *  SS_EINPUT with the table. */
    const char *fail_on;

    /* Reading a trajectory. */
    const char *scenario;  /**< the study or scenario file that was run, or NULL */
    const char *selection; /**< which of its scenarios: CATEGORY/INDEX */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    double radius;    /**< m, of all agents if there is no scenario; 0: as the file says, or 0.2 */
    double fps;       /**< frame numbers a second; 0: as the file says */
    const char *unit; /**< "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /**< such as "frame,id,x,y"; NULL: as the file says */
    const char *run;     /**< the one run to read, of a file that has several; or NULL */
} ss_detect_options;

static inline ss_detect_options ss_detect_defaults(void)
{
    static ss_detect_options zero;
    ss_detect_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Finds behaviours. For a trajectory file, *table has a row for each episode. For a study, the
 * counts are stored and *table is its table of behaviours. With `list`, `path` is NULL. */
SS_API ss_status ss_detect(const char *path, const ss_detect_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_compare_defaults(). */
typedef struct ss_compare_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    /** The baseline A and the candidate B. With two studies, one name means that algorithm in both,
     *  and NULL means each algorithm that both have. With one study, NULL means its only two. */
    const char *algorithms;
    const char *categories;  /**< NULL: all that have results of both */
    const char *sets;        /**< of the first study: failure, challenge or rest. NULL: all */
    const char *measures;    /**< quality (NULL), coverage, collisions or clean */
    double margin;           /**< a difference no larger than this counts as none */
    size_t worst;            /**< rows of *worst for each pair of algorithms and measure */
    bool fail_on_regression; /**< return SS_EINPUT, with both tables, if B is worse in any test */
} ss_compare_options;

static inline ss_compare_options ss_compare_defaults(void)
{
    static ss_compare_options zero;
    ss_compare_options options = zero;
    options.size = sizeof options;
    options.worst = 10;
    return options;
}

/** Tests one algorithm against another. A's results come from the study `first`, and B's from
 * `second`, or from `first` if that is NULL. *tests has a row for each pair of algorithms, measure
 * and category. *worst lists the scenarios in which B loses most. */
SS_API ss_status ss_compare(const char *first, const char *second,
                            const ss_compare_options *options, const ss_observer *observer,
                            ss_table **tests, ss_table **worst, ss_error *err);

/** Start from ss_suite_defaults(). */
typedef struct ss_suite_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    const char *file;       /**< a suite file; NULL: SteerBench */
    const char *cases;      /**< cases, scenarios or groups; NULL: all */
    const char *algorithms; /**< NULL: the default ones, or none if there are folders */
    const char *by; /**< a row for each algorithm and "case" (NULL), "agent", "group" or "suite" */
    bool overview;  /**< with no `by`: a row for each case, with the algorithms side by side */
    int threads;    /**< 0: all */

    /* Reading the folders' trajectories. */
    double fps;          /**< frame numbers a second; 0: as the file says */
    const char *unit;    /**< "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /**< such as "frame,id,x,y"; NULL: as the file says */
    const char *run;     /**< the one run to read, of a file that has several; or NULL */

    /* Each of `list`, `text` and `output` runs nothing, and excludes the other two. */
    bool list;          /**< give a row for each case */
    bool text;          /**< give the suite file's text, in a table of one cell */
    const char *output; /**< write the cases as a study, or with `format` into a folder */
    const char *format; /**< "steersuite", "json" or "csv" */
    bool force;         /**< replace files */
} ss_suite_options;

static inline ss_suite_options ss_suite_defaults(void)
{
    static ss_suite_options zero;
    ss_suite_options options = zero;
    options.size = sizeof options;
    return options;
}

/** The `suite` command: scores algorithms, and folders of trajectories from other simulators, on a
 *  suite's cases. *totals is the table by suite if *table is an overview, and otherwise NULL. With
 *  `output`, both are NULL. */
SS_API ss_status ss_benchmark(const char *const *folders, size_t folder_count,
                              const ss_suite_options *options, const ss_observer *observer,
                              ss_table **table, ss_table **totals, ss_error *err);

/** Start from ss_shrink_defaults(). */
typedef struct ss_shrink_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *algorithm; /**< the algorithm that fails */
    const char *against;   /**< NULL, or an algorithm that must not fail */
    const char *condition; /**< what counts as failing; NULL: the failure that it shows */
    const char *selection; /**< CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    bool force;            /**< replace the files */
    int threads;           /**< 0: all */
    /** NULL, or a policy (<steerspace/stepper.h>) in place of `algorithm`. */
    const struct ss_policy *policy;
    const struct ss_robot_options *robot; /**< as in ss_study_options */
    const char *picture; /**< NULL, or a .png, .svg or .pdf file for the runs in what is left */
} ss_shrink_options;

static inline ss_shrink_options ss_shrink_defaults(void)
{
    static ss_shrink_options zero;
    ss_shrink_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Reduces a failing scenario to the agents and obstacles that make it fail, and writes it to
 * `output`, which must end in .json. *table has a row for the scenario before, and one for it
 * after. If the picture cannot be drawn, neither file is written. */
SS_API ss_status ss_shrink(const char *file, const char *output, const ss_shrink_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

#endif
