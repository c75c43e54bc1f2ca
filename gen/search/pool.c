#include "gen/search/pool.h"

#include "gen/search/likeness.h"

#include <stdlib.h>
#include <string.h>

void ss_candidate_free(ss_candidate *candidate)
{
    ss_scenario_free(candidate->scenario);
    ss_random_log_free(&candidate->log);
    free(candidate->outcomes);
    *candidate = (ss_candidate){0};
}

/* Variants of one scenario with equal results count as duplicates: they differ only in something
 * that no agent met, such as a distant obstacle. */
static bool runs_alike(const ss_candidate *a, const ss_candidate *b)
{
    return a->lineage == b->lineage && a->ease == b->ease &&
           a->outcomes->agent_steps == b->outcomes->agent_steps &&
           a->outcomes->collisions == b->outcomes->collisions;
}

static int hardest_first(const void *a, const void *b)
{
    const ss_candidate *left = a, *right = b;
    if (left->ease != right->ease)
        return left->ease < right->ease ? -1 : 1;
    return (left->number > right->number) - (left->number < right->number);
}

/* Candidates numbered below `first_new` were already members, so are not compared to each other. */
static bool has_duplicate(const ss_pool *pool, const ss_candidate *candidate, size_t first_new)
{
    for (size_t i = 0; i < pool->count; i++)
        if ((candidate->number >= first_new || pool->members[i].number >= first_new) &&
            (runs_alike(candidate, &pool->members[i]) ||
             ss_scenarios_alike(candidate->scenario, pool->members[i].scenario)))
            return true;
    return false;
}

/* Goes through `total` members, hardest first. Keeps each that is no duplicate, while the pool and
 * its lineage have room. */
static void select_members(ss_pool *pool, size_t total, size_t first_new, uint32_t *lineage_sizes)
{
    size_t lineage_limit = (pool->room + SS_LINEAGES - 1) / SS_LINEAGES;
    pool->count = pool->lineages = 0;
    for (size_t i = 0; i < total; i++) {
        ss_candidate candidate = pool->members[i];
        uint32_t *size = &lineage_sizes[candidate.lineage];
        if (pool->count < pool->room && *size < lineage_limit &&
            !has_duplicate(pool, &candidate, first_new)) {
            candidate.lineage_rank = (*size)++;
            pool->lineages += candidate.lineage_rank == 0;
            pool->members[pool->count++] = candidate;
        } else {
            ss_candidate_free(&candidate);
        }
    }
    for (size_t i = pool->count / 2; i < pool->count; i++)
        lineage_sizes[pool->members[i].lineage]--;
    for (size_t i = 0; i < pool->count; i++)
        pool->members[i].has_full_lineage =
            lineage_sizes[pool->members[i].lineage] == lineage_limit;
}

ss_status ss_pool_admit(ss_pool *pool, ss_candidate *candidates, size_t count, ss_error *err)
{
    size_t total = pool->count + count, first_new = SIZE_MAX, end = 1;
    for (size_t i = 0; i < count; i++) {
        first_new = candidates[i].number < first_new ? candidates[i].number : first_new;
        end = candidates[i].number >= end ? candidates[i].number + 1 : end;
    }
    ss_candidate *members = reallocarray(pool->members, total + 1, sizeof *members);
    uint32_t *lineage_sizes = members ? calloc(end + 1, sizeof *lineage_sizes) : NULL;
    if (members)
        pool->members = members;
    if (!lineage_sizes) {
        for (size_t i = 0; i < count; i++)
            ss_candidate_free(&candidates[i]);
        return ss_fail_memory(err);
    }
    memcpy(members + pool->count, candidates, count * sizeof *members);
    memset(candidates, 0, count * sizeof *candidates);
    qsort(members, total, sizeof *members, hardest_first);
    select_members(pool, total, first_new, lineage_sizes);
    free(lineage_sizes);
    return SS_OK;
}

const ss_candidate *ss_pool_pick(const ss_pool *pool, ss_pcg *pcg)
{
    double share = ss_pcg_next(pcg) * 0x1p-32;
    return &pool->members[(size_t)(share * share * share * (double)pool->count)];
}

static int lineages_in_turn(const void *a, const void *b)
{
    const ss_candidate *left = a, *right = b;
    if (left->lineage_rank != right->lineage_rank)
        return left->lineage_rank < right->lineage_rank ? -1 : 1;
    return hardest_first(a, b);
}

void ss_pool_finish(ss_pool *pool)
{
    qsort(pool->members, pool->count, sizeof *pool->members, lineages_in_turn);
    for (size_t i = 0; i < pool->count; i++)
        pool->members[i].scenario->index = (int64_t)i;
}

void ss_pool_free(ss_pool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        ss_candidate_free(&pool->members[i]);
    free(pool->members);
    *pool = (ss_pool){0};
}
