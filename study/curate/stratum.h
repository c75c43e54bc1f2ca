/* A stratum is the scenarios of one category that have a given number of agents. A hard set takes
 * as evenly from the strata as their supply of hard scenarios allows. */
#ifndef SS_STUDY_CURATE_STRATUM_H
#define SS_STUDY_CURATE_STRATUM_H

#include "core/motion/witness.h"
#include "gen/search/vary.h"

/** A scenario that passed its trial. It owns its scenario and its witness. */
typedef struct ss_hard_scenario {
    ss_scenario *scenario;
    size_t lineage;     /* as in ss_candidate */
    ss_witness witness; /* {0} until one is found */
    double quality;     /* of the witness */
} ss_hard_scenario;

void ss_hard_scenario_free(ss_hard_scenario *hard);

/** What became of a stratum's candidates. */
typedef struct ss_stratum_counts {
    uint64_t drawn, searched; /* candidates that had a trial */
    uint64_t hard;            /* those that passed it */
    uint64_t twins;           /* hard, but too like one that was kept */
    uint64_t unproved;        /* hard, but no witness was found */
} ss_stratum_counts;

typedef struct ss_stratum {
    const ss_category *recipe;
    size_t category;                  /* its place among the set's categories */
    size_t least_agents, most_agents; /* equal, unless the category has many agent counts */
    size_t quota;                     /* how many scenarios the set wants from it */
    /* The first `kept` are in the set. The others have not been given to the planner yet. */
    ss_hard_scenario *hard;
    size_t kept, hard_count, hard_capacity;
    int64_t next_index;  /* all lower indices have been drawn, or belong to other strata */
    size_t attempts;     /* to make a candidate; also the next candidate's number */
    ss_pool near_misses; /* the candidates that lasted longest, which the search varies */
    ss_variation_record variations;
    ss_stratum_counts counts;
} ss_stratum;

enum { SS_MOST_STRATA = 8 }; /* of one category */

/** Divides a category's agent counts among up to SS_MOST_STRATA strata, and returns how many. */
size_t ss_strata_begin(const ss_category *recipe, size_t category, ss_stratum *strata);
void ss_stratum_free(ss_stratum *stratum);

/** Whether the stratum has cost so much, for the scenarios that it gave, that the set should take
 *  from others. `persistence`, from 1, multiplies what it may cost. */
bool ss_stratum_is_spent(const ss_stratum *stratum, unsigned persistence);

/** How many candidates to try next. 0 if the hard scenarios at hand may fill the quota. */
size_t ss_stratum_next_attempts(const ss_stratum *stratum);

/** Returns the next index whose scenario will have this stratum's number of agents, or -1 if the
 *  next candidate should come from the search, or no such index is near. */
int64_t ss_stratum_next_index(ss_stratum *stratum, uint64_t seed, size_t number);

/** Fills a candidate that has only its number: with the scenario of that index, or with a variant
 *  of a near miss if the index is -1. The scenario stays NULL if it is not worth a trial. Threads
 *  may share the stratum. */
ss_status ss_stratum_make(const ss_stratum *stratum, uint64_t seed, int64_t index,
                          ss_candidate *made, ss_error *err);

/** Whether one of the first `count` hard scenarios is a near twin of this one, or of its lineage.
 */
bool ss_stratum_has_twin(const ss_stratum *stratum, size_t count, const ss_scenario *scenario,
                         size_t lineage);

/** Whether ss_stratum_make varied another scenario to make this one. */
bool ss_is_variant(const ss_scenario *scenario);

/** Takes over candidates that have had their trial, even when it fails, and sets them to {0}. The
 *  hard ones have an ease of -INFINITY; the others may become near misses. */
ss_status ss_stratum_take(ss_stratum *stratum, ss_candidate *candidates, size_t count,
                          ss_error *err);

/** Sets the quotas, so that they add up to `total` if they can. Each stratum retains what it has
 *  kept. The rest goes to strata that are not spent: evenly to the categories, and evenly within
 *  each. No category gets over twice its even share. A category's strata must be adjacent.
 *  Returns the sum of the quotas. */
size_t ss_strata_allot(ss_stratum *strata, size_t count, size_t total, unsigned persistence);

#endif
