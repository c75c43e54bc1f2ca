/* A benchmark suite: named cases, each with a layout, weights and constraints (docs/suite.md). */
#ifndef SS_STUDY_SUITE_SUITE_H
#define SS_STUDY_SUITE_SUITE_H

#include "analyze/metrics/score.h"
#include "gen/spec/category.h"

enum {
    SS_SUITE_MAX_BYTES = 1 << 18,
    SS_SUITE_MAX_CASES = 500,
    SS_SUITE_MAX_CONSTRAINTS = 32, /* different names */
    SS_SUITE_NAME_BYTES = 65
};

/** The variables of a constraint: the agent's metrics, their means over the case, and its task. */
enum {
    SS_TERM_MEANS = SS_METRIC_COUNT,
    SS_TERM_WALK_TIME = SS_TERM_MEANS + SS_METRIC_COUNT,
    SS_TERM_LEAST_DISTANCE,
    SS_TERM_DESIRED_SPEED,
    SS_TERM_COUNT
};

typedef struct ss_label {
    char text[SS_SUITE_NAME_BYTES];
} ss_label;

/** The weights, heading and constraints of the agents in one section of a layout. */
typedef struct ss_suite_agents {
    size_t count;
    ss_score_weights weights;
    double heading; /* rad; NAN is along the path */
    const ss_expr
        *conditions[SS_SUITE_MAX_CONSTRAINTS]; /* indexed like constraint_names; may be NULL */
} ss_suite_agents;

typedef struct ss_suite_case {
    ss_label scenario, group;
    ss_category *layout; /* has the case's name and summary */
    ss_score_weights weights;
    ss_suite_agents *sections; /* in the order of the agents */
    size_t section_count, section_capacity, agent_count;
    bool chosen;
} ss_suite_case;

typedef struct ss_suite {
    ss_label name;
    char *text;
    ss_suite_case *cases;
    size_t case_count, case_capacity;
    ss_label constraint_names[SS_SUITE_MAX_CONSTRAINTS];
    size_t constraint_count;
    ss_expr **conditions; /* owns the conditions of all cases */
    size_t condition_count, condition_capacity;
} ss_suite;

/** Reads a suite file, or SteerBench's if `path` is NULL, with all its cases chosen. Free the suite
 *  even after a failure. */
ss_status ss_suite_read(const char *path, ss_suite *suite, ss_error *err);
void ss_suite_free(ss_suite *suite); /* accepts {0} */

/** Chooses only the cases, scenarios and groups in a list with commas. An unknown name is
 * SS_EUSAGE, with a suggestion. */
ss_status ss_suite_choose(ss_suite *suite, const char *names, ss_error *err);

/** The planned scenario of a case, the same on every call. Its index is the case's place in the
 *  whole suite, and its source the case's name. */
ss_status ss_suite_lay_out(const ss_suite *suite, size_t place, ss_scenario **out, ss_error *err);

const ss_suite_agents *ss_case_agents(const ss_suite_case *test, size_t agent);

static inline const char *ss_case_name(const ss_suite_case *test)
{
    return ss_category_name(test->layout);
}

#endif
