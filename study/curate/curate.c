/* The stage that makes a hard set: it stores the chosen scenarios, and measures them afresh. */
#include "core/base/array.h"
#include "io/study/rows/scenarios.h"
#include "study/curate/choose.h"
#include "study/curate/summary.h"
#include "study/job/keep_runs.h"
#include "study/parallel/options.h"
#include "study/stages/analysis.h"
#include "study/stages/robots.h"
#include "study/stages/run.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LEAST_REPEATS = 10, MOST_SCENARIOS = 20000 };

typedef struct curation {
    ss_job job;
    ss_choice_plan plan;
    const ss_category **recipes; /* owned by the job's parts, until those become stored ones */
    const char **names;          /* room for those of the categories, or of the algorithms */
    ss_hard_choice choice;
    ss_hard_scenario **members; /* room for the whole set */
} curation;

static ss_status check_options(ss_study_options *options, ss_error *err)
{
    if (!options->categories && options->spec_count == 0 && !options->map)
        options->categories = SS_HARD_CATEGORIES;
    if (!options->algorithms)
        options->algorithms = SS_PLANNERS;
    if (options->repeats == 0)
        options->repeats = LEAST_REPEATS;
    if (options->keep < 1 || options->keep > MOST_SCENARIOS)
        return ss_fail(err, SS_EUSAGE, "a hard set has from 1 to %d scenarios", MOST_SCENARIOS);
    if (options->repeats < LEAST_REPEATS || options->repeats > SS_MAX_REPEATS)
        return ss_fail(err, SS_EUSAGE, "a hard set has from %d to %d repeats", LEAST_REPEATS,
                       SS_MAX_REPEATS);
    if (options->shard_count > 0 || ss_team_joined())
        return ss_fail(err, SS_EUSAGE, "a hard set is made in one process, and has no shards");
    options->panel = NULL;
    return SS_OK;
}

static ss_status make_plan(curation *c, ss_error *err)
{
    ss_job *job = &c->job;
    SS_TRY(check_options(&job->options, err));
    SS_TRY(ss_job_add_recipes(job, true, err));
    SS_TRY(ss_job_parse_rating(job, err));
    SS_TRY(ss_job_parse_algorithms(job, err));
    for (size_t i = 0; i < job->algorithms.count; i++)
        if (ss_algorithm_is_joint(job->algorithms.items[i]))
            return ss_fail(err, SS_EUSAGE,
                           "joint finds the witnesses, so it cannot be one of the "
                           "algorithms that must fail");
    c->recipes = calloc(job->part_count, sizeof(const ss_category *));
    c->names = calloc(job->part_count + job->algorithms.count, sizeof *c->names);
    c->members = calloc(job->options.keep, sizeof(ss_hard_scenario *));
    if (!c->recipes || !c->names || !c->members)
        return ss_fail_memory(err);
    for (size_t i = 0; i < job->part_count; i++)
        c->recipes[i] = job->parts[i].recipe;
    c->plan = (ss_choice_plan){c->recipes, job->part_count, &job->algorithms, job->options.seed,
                               job->options.keep};
    return SS_OK;
}

static ss_status set_names(const curation *c, const char *category, const char *key, size_t count,
                           ss_error *err)
{
    return ss_study_set(c->job.study, category, NULL,
                        (ss_attribute){key, count, .is_list = true, .texts = c->names}, err);
}

/* Adds the category, with the options that make the set again. */
static ss_status describe_part(const curation *c, const ss_job_part *part, int64_t drawn,
                               ss_error *err)
{
    const ss_job *job = &c->job;
    SS_TRY(ss_job_describe_recipe(job, part, err));
    for (size_t i = 0; i < job->part_count; i++)
        c->names[i] = job->parts[i].name;
    SS_TRY(set_names(c, part->name, "curate_categories", job->part_count, err));
    SS_TRY(ss_study_set_integer(job->study, part->name, NULL, "curate_drawn", drawn, err));
    return ss_study_set_integer(job->study, part->name, NULL, "curate_size", (int64_t)c->plan.size,
                                err);
}

static int by_index(const void *a, const void *b)
{
    int64_t left = (*(ss_hard_scenario *const *)a)->scenario->index;
    int64_t right = (*(ss_hard_scenario *const *)b)->scenario->index;
    return (left > right) - (left < right);
}

/* A drawn scenario keeps its index, so `generate` gives it too. Variants are numbered on from the
 * first index that was not drawn. */
static ss_status store_category(const curation *c, size_t category, ss_error *err)
{
    const ss_job_part *part = &c->job.parts[category];
    size_t count = 0;
    int64_t drawn = 0;
    for (ss_stratum *s = c->choice.strata; s < c->choice.strata + c->choice.stratum_count; s++) {
        if (s->category != category)
            continue;
        drawn = s->next_index > drawn ? s->next_index : drawn;
        for (size_t i = 0; i < s->kept; i++)
            c->members[count++] = &s->hard[i];
    }
    if (count == 0)
        return SS_OK;
    qsort((void *)c->members, count, sizeof(ss_hard_scenario *), by_index);
    SS_TRY(describe_part(c, part, drawn, err));
    for (size_t i = 0; i < count; i++) {
        ss_hard_scenario *member = c->members[i];
        if (ss_is_variant(member->scenario))
            member->scenario->index = drawn++;
        SS_TRY(ss_study_append_scenarios(c->job.study, part->name, &member->scenario, 1, err));
        SS_TRY(ss_witness_append(c->job.study, part->name, &member->witness, member->quality, err));
    }
    ss_study_seal(c->job.study, part->name);
    return ss_study_compress(c->job.study, err);
}

static ss_status check_shortfall(const curation *c, ss_error *err)
{
    if (c->choice.kept == c->plan.size)
        return SS_OK;
    ss_stratum_counts sum = ss_hard_choice_counts(&c->choice, SIZE_MAX);
    ss_error account;
    ss_error_set(&account,
                 "of %" PRIu64 " scenarios that were tried, %" PRIu64 " were hard; %" PRIu64
                 " of those had no witness, and %" PRIu64 " were near twins",
                 sum.drawn + sum.searched, sum.hard, sum.unproved, sum.twins);
    if (c->choice.kept == 0)
        return ss_fail(err, SS_EINPUT, "no scenario is both hard and proved solvable: %s",
                       account.message);
    ss_warn(c->job.observer, "the set has only %zu of the %zu scenarios asked for: %s",
            c->choice.kept, c->plan.size, account.message);
    return SS_OK;
}

/* Replaces the job's parts by the stored categories, then rates, simulates and analyses those. */
static ss_status measure(ss_job *job, ss_error *err)
{
    while (job->part_count > 0)
        ss_category_free(job->parts[--job->part_count].recipe);
    job->options.categories = NULL;
    SS_TRY(ss_job_add_stored_parts(job, job->study, err));
    for (size_t i = 0; i < job->part_count; i++)
        job->parts[i].rate = true;
    SS_TRY(ss_job_run(job, "measuring", err));
    SS_TRY(ss_job_keep_runs(job, &job->algorithms, err));
    return ss_job_analyze(job, err);
}

/* Their stored results may be replaced later, so this notes the revisions that chose the set. */
static ss_status describe_algorithms(const curation *c, ss_error *err)
{
    const ss_job *job = &c->job;
    for (size_t i = 0; i < job->algorithms.count; i++)
        c->names[i] = ss_algorithm_name(job->algorithms.items[i]);
    for (const ss_job_part *part = job->parts; part < job->parts + job->part_count; part++) {
        SS_TRY(set_names(c, part->name, "curate_algorithms", job->algorithms.count, err));
        SS_TRY(ss_revisions_record(job->study, part->name, NULL, "curate_revisions", c->names,
                                   job->algorithms.count, err));
    }
    return SS_OK;
}

static ss_status curate(curation *c, const char *path, ss_table **table, ss_error *err)
{
    ss_job *job = &c->job;
    SS_TRY(make_plan(c, err));
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    SS_TRY(ss_hard_choose(&c->plan, job->options.threads, job->observer, &c->choice, err));
    SS_TRY(check_shortfall(c, err));
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(store_category(c, i, err));
    SS_TRY(measure(job, err));
    SS_TRY(describe_algorithms(c, err));
    SS_TRY(ss_robots_simulate_defaults(job->study, &job->algorithms, job->options.threads,
                                       job->observer, err));
    return table ? ss_curation_summary(&c->choice, job->study, table, err) : SS_OK;
}

ss_status ss_curate(const char *study, const ss_study_options *options, const ss_observer *observer,
                    ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    curation c = {.job = ss_job_begin(options, observer, table)};
    ss_status status = curate(&c, study, table, err);
    ss_hard_choice_free(&c.choice);
    free((void *)c.recipes);
    free((void *)c.names);
    free((void *)c.members);
    return ss_job_end(&c.job, status, table, err);
}
