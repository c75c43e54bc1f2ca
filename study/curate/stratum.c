#include "study/curate/stratum.h"

#include "core/base/array.h"
#include "gen/sample/generate.h"
#include "gen/search/likeness.h"

#include <stdlib.h>

enum {
    LEAST_ATTEMPTS = 8, /* in a round */
    MOST_ATTEMPTS = 256,
    FREE_ATTEMPTS = 400,         /* before a stratum that has given nothing is spent */
    ATTEMPTS_PER_SCENARIO = 100, /* more for each scenario that it gives */
    ATTEMPTS_PER_UNPROVED = 40,  /* what a search for a witness costs if it fails */
    DRAWS_BEFORE_SEARCH = 48,
    DRAWS_PER_HARD = 12, /* if a hard scenario takes more, the search begins */
    ONE_DRAWN_IN = 4,    /* of the candidates during a search, to bring in new lineages */
    NEAR_MISSES = 25,    /* with this many, the pool holds one member of each lineage */
    INDICES_SCANNED = 500
};

/* Variants have indices from here on until the set is stored. No drawn index is this high. */
#define FIRST_VARIANT_INDEX (INT64_C(1) << 50)

void ss_hard_scenario_free(ss_hard_scenario *hard)
{
    ss_scenario_free(hard->scenario);
    ss_witness_free(&hard->witness);
    *hard = (ss_hard_scenario){0};
}

size_t ss_strata_begin(const ss_category *recipe, size_t category, ss_stratum *strata)
{
    size_t least = 0, most = 0;
    ss_category_agent_range(recipe, &least, &most);
    size_t counts = most - least + 1, count = counts < SS_MOST_STRATA ? counts : SS_MOST_STRATA;
    for (size_t i = 0; i < count; i++)
        strata[i] = (ss_stratum){.recipe = recipe,
                                 .category = category,
                                 .least_agents = least + counts * i / count,
                                 .most_agents = least + counts * (i + 1) / count - 1,
                                 .near_misses.room = NEAR_MISSES};
    return count;
}

void ss_stratum_free(ss_stratum *stratum)
{
    for (size_t i = 0; i < stratum->hard_count; i++)
        ss_hard_scenario_free(&stratum->hard[i]);
    free(stratum->hard);
    ss_pool_free(&stratum->near_misses);
}

bool ss_stratum_is_spent(const ss_stratum *stratum, unsigned persistence)
{
    uint64_t cost = stratum->attempts + ATTEMPTS_PER_UNPROVED * stratum->counts.unproved;
    return cost >= persistence * (FREE_ATTEMPTS + ATTEMPTS_PER_SCENARIO * stratum->hard_count);
}

size_t ss_stratum_next_attempts(const ss_stratum *stratum)
{
    if (stratum->hard_count >= stratum->quota)
        return 0;
    /* Half of what the yield so far asks for, so that few are left over and the search can learn
     * between rounds. */
    size_t attempts = (stratum->quota - stratum->hard_count) * (stratum->attempts + 4) /
                      (stratum->counts.hard + 1) / 2;
    return attempts < LEAST_ATTEMPTS  ? LEAST_ATTEMPTS
           : attempts > MOST_ATTEMPTS ? MOST_ATTEMPTS
                                      : attempts;
}

static bool holds(const ss_stratum *stratum, size_t agents)
{
    return agents >= stratum->least_agents && agents <= stratum->most_agents;
}

static bool is_searching(const ss_stratum *stratum)
{
    const ss_stratum_counts *counts = &stratum->counts;
    return stratum->near_misses.count > 0 && counts->drawn >= DRAWS_BEFORE_SEARCH &&
           (counts->searched > 0 || counts->drawn > DRAWS_PER_HARD * counts->hard);
}

int64_t ss_stratum_next_index(ss_stratum *stratum, uint64_t seed, size_t number)
{
    if (is_searching(stratum) && number % ONE_DRAWN_IN != 0)
        return -1;
    for (int scanned = 0; scanned < INDICES_SCANNED; scanned++) {
        int64_t index = stratum->next_index++;
        if (holds(stratum, ss_category_first_agent_count(stratum->recipe, seed, index)))
            return index;
    }
    return -1;
}

bool ss_stratum_has_twin(const ss_stratum *stratum, size_t count, const ss_scenario *scenario,
                         size_t lineage)
{
    for (const ss_hard_scenario *hard = stratum->hard; count-- > 0; hard++)
        if (hard->lineage == lineage || ss_scenarios_alike(hard->scenario, scenario))
            return true;
    return false;
}

bool ss_is_variant(const ss_scenario *scenario)
{
    return scenario->index >= FIRST_VARIANT_INDEX;
}

static ss_status make_variant(const ss_stratum *stratum, uint64_t seed, ss_candidate *made,
                              ss_error *err)
{
    /* The strata of a category share its name, so their agent counts keep their streams apart. */
    int64_t index =
        FIRST_VARIANT_INDEX + ((int64_t)stratum->least_agents << 32) + (int64_t)made->number;
    ss_pcg pcg = ss_pcg_for_item(seed, ss_category_name(stratum->recipe), (uint64_t)index);
    SS_TRY(ss_vary(stratum->recipe, &stratum->near_misses, &stratum->variations, &pcg, made, err));
    if (made->scenario)
        made->scenario->index = index;
    return SS_OK;
}

ss_status ss_stratum_make(const ss_stratum *stratum, uint64_t seed, int64_t index,
                          ss_candidate *made, ss_error *err)
{
    made->lineage = made->number;
    if (index >= 0)
        SS_TRY(ss_category_record(stratum->recipe, seed, index, &made->scenario, &made->log, err));
    else if (stratum->near_misses.count > 0)
        SS_TRY(make_variant(stratum, seed, made, err));
    if (made->scenario &&
        (!holds(stratum, made->scenario->agent_count) ||
         ss_stratum_has_twin(stratum, stratum->hard_count, made->scenario, made->lineage)))
        ss_candidate_free(made);
    return SS_OK;
}

static ss_status add_hard(ss_stratum *stratum, ss_candidate *candidate, ss_error *err)
{
    stratum->counts.hard++;
    if (ss_stratum_has_twin(stratum, stratum->hard_count, candidate->scenario,
                            candidate->lineage)) {
        stratum->counts.twins++;
        return SS_OK;
    }
    if (!SS_RESERVE(stratum->hard, stratum->hard_capacity, stratum->hard_count + 1))
        return ss_fail_memory(err);
    stratum->hard[stratum->hard_count++] =
        (ss_hard_scenario){.scenario = candidate->scenario, .lineage = candidate->lineage};
    candidate->scenario = NULL;
    return SS_OK;
}

/* A lineage gives the set one scenario at most, so varying it further would be wasted. */
static void drop_used_lineages(ss_stratum *stratum)
{
    ss_pool *pool = &stratum->near_misses;
    size_t left = 0;
    for (size_t i = 0; i < pool->count; i++) {
        ss_candidate member = pool->members[i];
        if (ss_stratum_has_twin(stratum, stratum->hard_count, member.scenario, member.lineage))
            ss_candidate_free(&member);
        else
            pool->members[left++] = member;
    }
    pool->count = left;
}

ss_status ss_stratum_take(ss_stratum *stratum, ss_candidate *candidates, size_t count,
                          ss_error *err)
{
    ss_status status = SS_OK;
    size_t misses = 0;
    ss_variation_record_tries(&stratum->variations, NULL, 0); /* ages the record */
    for (size_t i = 0; i < count; i++) {
        ss_candidate candidate = candidates[i];
        candidates[i] = (ss_candidate){0};
        bool is_hard = candidate.scenario && isinf(candidate.ease);
        if (candidate.scenario && ss_is_variant(candidate.scenario)) {
            stratum->counts.searched++;
            stratum->variations.tries[candidate.variation]++;
            stratum->variations.successes[candidate.variation] += is_hard;
        } else if (candidate.scenario) {
            stratum->counts.drawn++;
        }
        if (is_hard && status == SS_OK)
            status = add_hard(stratum, &candidate, err);
        if (candidate.scenario && !is_hard && status == SS_OK)
            candidates[misses++] = candidate;
        else
            ss_candidate_free(&candidate);
    }
    if (misses > 0) {
        ss_status admitted = ss_pool_admit(&stratum->near_misses, candidates, misses, err);
        status = status == SS_OK ? admitted : status;
    }
    drop_used_lineages(stratum);
    return status;
}

/* Finds the stratum that should get one more scenario, or NULL. */
static ss_stratum *neediest(ss_stratum *strata, size_t count, size_t limit, unsigned persistence)
{
    ss_stratum *chosen = NULL;
    for (ss_stratum *stratum = strata; stratum < strata + count;) {
        ss_stratum *least = NULL;
        size_t category = stratum->category, sum = 0;
        for (; stratum < strata + count && stratum->category == category; stratum++) {
            sum += stratum->quota;
            if ((stratum->quota < stratum->hard_count ||
                 !ss_stratum_is_spent(stratum, persistence)) &&
                (!least || stratum->quota < least->quota))
                least = stratum;
        }
        if (least && sum < limit) {
            limit = sum;
            chosen = least;
        }
    }
    return chosen;
}

size_t ss_strata_allot(ss_stratum *strata, size_t count, size_t total, unsigned persistence)
{
    size_t categories = strata[count - 1].category + 1, allotted = 0;
    size_t limit = 2 * ((total + categories - 1) / categories);
    for (size_t i = 0; i < count; i++)
        allotted += strata[i].quota = strata[i].kept;
    for (ss_stratum *stratum;
         allotted < total && (stratum = neediest(strata, count, limit, persistence)); allotted++)
        stratum->quota++;
    return allotted;
}
