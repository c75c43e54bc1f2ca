/* The state and functions shared by the checks of one category. */
#ifndef SS_STUDY_VERIFY_AUDIT_H
#define SS_STUDY_VERIFY_AUDIT_H

#include "analyze/behaviour/episodes.h"
#include "core/text/table.h"
#include "gen/spec/category.h"
#include "sim/algorithm.h"
#include "study/source/predictions.h"
#include "study/source/rating.h"

#include <steerspace/share.h>

enum { SS_LISTED_DIFFERENCES = 20 }; /* in a category */

typedef struct ss_difference {
    ss_name dataset;
    int64_t index;           /* of the scenario, or -1 */
    double stored, expected; /* or NAN */
    char detail[384];
} ss_difference;

/** Counts all differences and keeps the first few. Starts as {0}; free `items`. */
typedef struct ss_differences {
    ss_difference *items;
    size_t listed, count;
} ss_differences;

/** `index` is the scenario's, or -1. `detail` says where the expected number comes from. */
void ss_differences_add(ss_differences *found, const char *dataset, int64_t index,
                        const char *detail, double stored, double expected);
/** Adds a difference unless the two numbers are equal or both NAN. */
void ss_differences_check(ss_differences *found, const char *dataset, int64_t index,
                          const char *detail, double stored, double expected);
/** Moves the differences in `from` to `found`. */
void ss_differences_take(ss_differences *found, ss_differences *from);
/** Records SS_EINPUT or SS_EUSAGE, which mean a bad file, as a difference. Returns other errors. */
ss_status ss_differences_absorb(ss_differences *found, ss_status status, const ss_error *cause,
                                ss_error *err);

/** How to regenerate a category's scenarios, or for an extract those of the original study. */
typedef struct ss_origin {
    ss_category *recipe; /* NULL if they are imported or came from a search */
    uint64_t seed;
    size_t first, count;       /* the range of indices, unless `indices` is set */
    int64_t *indices;          /* of a screening that was repeated */
    bool is_curated;           /* then indices from `count` on came from a search */
    bool is_listed;            /* whether the indices are known */
    ss_scenario_list searched; /* of a search that was repeated, by index */
} ss_origin;

typedef struct ss_audit {
    const ss_verify_options *options;
    const ss_observer *observer;
    const ss_model *model; /* see ss_predictions_builtin */
    const ss_rules *rules; /* the built-in ones */
    ss_table *notes;       /* gets a note for each check that is skipped */
    ss_study *study;
    const char *category;
    size_t count;
    int64_t *indices; /* [count] */
    bool is_rated;
    ss_rating rating;
    ss_algorithm_list algorithms; /* those that can be run again */
    ss_origin origin;
    size_t rerun; /* the number of scenarios simulated again */
    ss_differences found;
} ss_audit;

/* The checks, in the order in which they run. */

/** Reads every dataset, which tests its checksums and ranges. */
ss_status ss_audit_datasets(ss_audit *audit, ss_error *err);
/** Sets the origin, and checks the indices against it. */
ss_status ss_audit_origin(ss_audit *audit, ss_error *err);
/** Checks scenarios, paths, features, predictions, results and behaviours. */
ss_status ss_audit_scenarios(ss_audit *audit, ss_error *err);
/** Checks weights, scores, panel quality, sets and clusters. */
ss_status ss_audit_derived(ss_audit *audit, ss_error *err);

bool ss_origin_is_known(const ss_origin *origin);
/** Whether ss_origin_make can regenerate the scenario of that index. */
bool ss_origin_makes(const ss_origin *origin, int64_t index);
int64_t ss_origin_index(const ss_origin *origin, size_t place);
/** Regenerates and plans a scenario. It is valid as long as both the origin and `owned` are. */
ss_status ss_origin_make(const ss_origin *origin, int64_t index, ss_scenario_list *owned,
                         ss_scenario **scenario, ss_error *err);
void ss_origin_free(ss_origin *origin);

/** Consecutive scenarios of the category, which one thread checks. */
typedef struct ss_audit_block {
    const ss_audit *audit;
    size_t first;
    ss_scenario_list scenarios;
    const bool *sampled;   /* [audit->count] */
    const uint8_t *labels; /* [audit->count]: each scenario's ss_set */
    ss_differences *found;
} ss_audit_block;

ss_status ss_audit_witnesses(const ss_audit_block *block, ss_error *err);
ss_status ss_audit_robots(const ss_audit_block *block, ss_error *err);
/** Adds a note for each robot that cannot be run again. Returns whether any can. */
bool ss_audit_note_robots(const ss_audit *audit);
ss_status ss_audit_results(const ss_audit_block *block, ss_error *err);
/** Whether the algorithm's stored behaviour counts were made by the built-in rules. */
bool ss_audit_knows_rules(const ss_audit *audit, const char *algorithm);

/** The data from which weights, sets and clusters are computed. Either array may be NULL. */
typedef struct ss_basis {
    size_t count;
    double *features, *quality; /* the panel's */
} ss_basis;

/** Adds the panel to the list. Returns false if a member has no results, is not built in, or was of
 * another revision. */
bool ss_audit_panel(const ss_audit *audit, ss_algorithm_list *algorithms);

/** Rates the category's own scenarios on the given paths. Free *features, even on failure. */
ss_status ss_audit_rate_own(const ss_audit *audit, ss_path_kind paths, double **features,
                            ss_error *err);

/** Regenerates, rates and simulates all of a known origin. Free the arrays, even on failure. */
ss_status ss_audit_remake_whole(ss_audit *audit, ss_basis *whole, ss_error *err);

#endif
