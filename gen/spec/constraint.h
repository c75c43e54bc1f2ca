/* Constraints on a scenario's counts and features, from "require" lines and --where. */
#ifndef SS_GEN_SPEC_CONSTRAINT_H
#define SS_GEN_SPEC_CONSTRAINT_H

#include "complexity/steerplex/features.h"
#include "core/text/expr.h"

/** The values (facts) that a constraint can use, with the cheapest to compute first. */
enum {
    SS_FACT_AGENTS,
    SS_FACT_GROUPS,
    SS_FACT_OBSTACLES,
    SS_FACT_DETOUR,   /* the largest ratio of an agent's path length to the straight distance */
    SS_FACT_FEATURES, /* the first of the eight */
    SS_FACT_COMPLEXITY = SS_FACT_FEATURES + SS_FEATURE_COUNT,
    SS_FACTS
};

enum { SS_MAX_CONSTRAINTS = 60 };

/** Starts as {0}. Each side of a top-level "and" is a constraint of its own. */
typedef struct ss_constraints {
    struct {
        ss_expr *condition;
        char *text;
    } items[SS_MAX_CONSTRAINTS];
    size_t count;
} ss_constraints;

/** Adds the whole text at the cursor, or on failure nothing. */
ss_status ss_constraints_add(ss_constraints *constraints, ss_cursor text, ss_error *err);

/** Frees all but the first `count`. */
void ss_constraints_truncate(ss_constraints *constraints, size_t count);

/** A bit for each constraint. One that is in neither set is undecided. */
typedef struct ss_verdict {
    uint64_t met, broken;
} ss_verdict;

/** Decides the constraints whose result does not depend on the facts that are still NAN. */
ss_verdict ss_constraints_test(const ss_constraints *constraints, const double facts[SS_FACTS]);

/** Tests a planned scenario. It meets all constraints if verdict->broken is 0. Facts that were not
 *  needed stay NAN. */
ss_status ss_constraints_judge(const ss_constraints *constraints, const ss_scenario *scenario,
                               double facts[SS_FACTS], ss_verdict *verdict, ss_error *err);

/** Sets all facts to NAN. */
void ss_facts_forget(double facts[SS_FACTS]);

#endif
