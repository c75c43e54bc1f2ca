/* The stage that makes a study of the scenarios that a search found. */
#include "core/base/array.h"
#include "core/text/number.h"
#include "io/study/rows/scenarios.h"
#include "study/job/keep_runs.h"
#include "study/parallel/options.h"
#include "study/parallel/policy.h"
#include "study/search/search_attributes.h"
#include "study/search/search_robots.h"
#include "study/stages/analysis.h"
#include "study/stages/run.h"
#include "study/stored/category_results.h"
#include "study/stored/revision.h"

#include <stdlib.h>

typedef struct search_job {
    ss_job *job;
    ss_algorithm_list algorithms; /* kept out of the job, which would simulate them again */
    ss_search_rounds_plan plan;
    ss_table *table;
} search_job;

static ss_status make_plan(search_job *s, ss_error *err)
{
    const ss_study_options *options = &s->job->options;
    if (!options->algorithms && !options->policy)
        return ss_fail(err, SS_EUSAGE, "a search needs an algorithm to make fail");
    if (!options->categories && options->spec_count == 0 && !options->map)
        return ss_fail(err, SS_EUSAGE, "a search needs a category: give -c, --spec or --map");
    SS_TRY(ss_algorithms_take(options->policy, options->algorithms, options->robot, &s->algorithms,
                              err));
    if (options->policy) {
        s->job->options.threads = 1;
        if (options->policy->others && (options->algorithms || options->against))
            return ss_fail(err, SS_EUSAGE,
                           "a policy that steers only the reference agent cannot be compared with "
                           "algorithms that steer all agents");
    }
    size_t targets = s->algorithms.count;
    SS_TRY(ss_algorithms_take(NULL, options->against, options->robot, &s->algorithms, err));
    for (size_t i = 0; i < s->algorithms.count; i++)
        SS_TRY(ss_study_check_name("algorithm", ss_algorithm_name(s->algorithms.items[i]), err));
    s->plan = (ss_search_rounds_plan){.algorithms = s->algorithms.items,
                                      .algorithm_count = s->algorithms.count,
                                      .target_count = targets,
                                      .seed = options->seed,
                                      .budget = options->budget,
                                      .keep = options->keep};
    return ss_search_rounds_check(&s->plan, err);
}

static ss_table *begin_table(const ss_search_rounds_plan *plan)
{
    static const ss_column columns[] = {
        {.name = "category", .section = true},
        {.name = "algorithm"},
        {.name = "simulations", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "random", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "kept", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "lineages", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "threshold", .type = SS_COLUMN_REAL, .data_only = true},
        {.name = "within_threshold", .type = SS_COLUMN_INTEGER, .data_only = true}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    ss_table_add_measures(table, "random_", "random scenarios", false);
    ss_table_add_measures(table, "", "kept scenarios", false);
    if (plan->algorithm_count > plan->target_count)
        ss_table_add_note(table, "The margin is the quality of -a less that of --against.");
    return table;
}

static void put_means(ss_table *table, ss_outcome_sums sums, size_t count)
{
    double n = (double)count;
    ss_table_put_measures(
        table, (double[]){sums.quality / n, sums.solved / n, sums.collisions / n, sums.clean / n});
}

static void put_rows(const search_job *s, const char *category, const ss_search_rounds *result)
{
    const ss_pool *pool = &result->pool;
    size_t within = 0;
    for (size_t i = 0; i < pool->count; i++)
        within += pool->members[i].ease <= result->sample_threshold;
    for (size_t a = 0; a < s->algorithms.count; a++) {
        ss_outcome_sums kept = {0};
        for (size_t i = 0; i < pool->count; i++)
            ss_outcome_sums_add(&kept, &pool->members[i].outcomes[a]);
        ss_table_put_text(s->table, category);
        ss_table_put_text(s->table, ss_algorithm_name(s->algorithms.items[a]));
        ss_table_put_integer(s->table, (int64_t)(result->simulations / s->algorithms.count));
        ss_table_put_integer(s->table, (int64_t)result->sample_count);
        ss_table_put_integer(s->table, (int64_t)pool->count);
        ss_table_put_integer(s->table, (int64_t)pool->lineages);
        ss_table_put_real(s->table, result->sample_threshold);
        ss_table_put_integer(s->table, (int64_t)within);
        put_means(s->table, result->sample_sums[a], result->sample_count);
        put_means(s->table, kept, pool->count);
    }
    char threshold[SS_NUMBER_BYTES];
    ss_format_fixed(threshold, result->sample_threshold, 3);
    ss_table_add_note(
        s->table,
        "%s: %zu kept, from %zu lineages. %zu are as hard as the worst 1%% of the %zu "
        "random scenarios (%s at most %s).",
        category, pool->count, pool->lineages, within, result->sample_count,
        s->algorithms.count > s->plan.target_count ? "margin" : "quality", threshold);
}

static void warn_of_shortfalls(const search_job *s, const char *category,
                               const ss_search_rounds *result)
{
    size_t tried = result->simulations / s->algorithms.count;
    if (result->sample_count == tried)
        ss_warn(s->job->observer,
                "with a budget under %zu, all scenarios are random and none is varied",
                s->algorithms.count * 2 * SS_SEARCH_BATCH);
    else if (result->pool.count < s->plan.keep && s->plan.keep <= tried / 2)
        ss_warn(s->job->observer, "%s: only %zu could be kept; the others are too like them",
                category, result->pool.count);
}

static ss_status store_found(const search_job *s, const char *category, const ss_pool *pool,
                             ss_error *err)
{
    ss_study *study = s->job->study;
    /* Robots' results are of another kind, and are stored afterwards. */
    size_t algorithms = s->job->options.robot ? 0 : s->algorithms.count;
    for (size_t a = 0; a < algorithms; a++)
        SS_TRY(ss_revision_store(study, category, s->algorithms.items[a], err));
    SS_TRY(ss_search_attributes_write(study, category, &s->plan, err));
    for (size_t i = 0; i < pool->count; i++) {
        const ss_candidate *found = &pool->members[i];
        SS_TRY(ss_study_append_scenarios(study, category, &found->scenario, 1, err));
        for (size_t a = 0; a < algorithms; a++)
            SS_TRY(ss_study_append_outcomes(study, category,
                                            ss_algorithm_name(s->algorithms.items[a]),
                                            &found->outcomes[a], 1, err));
    }
    ss_study_seal(study, category);
    return ss_study_compress(study, err);
}

/* Searches one category and stores its scenarios, then marks the part as needing only rating. */
static ss_status search_part(search_job *s, ss_job_part *part, size_t place, ss_error *err)
{
    ss_job *job = s->job;
    SS_TRY(ss_job_describe_recipe(job, part, err));
    ss_search_rounds result;
    s->plan.category = part->recipe;
    ss_status status =
        ss_search_rounds_run(&s->plan, job->options.threads, job->observer, &result, err);
    if (status == SS_OK)
        status = store_found(s, part->name, &result.pool, err);
    if (status == SS_OK)
        warn_of_shortfalls(s, part->name, &result);
    if (status == SS_OK && job->options.policy && job->options.policy->others)
        status = ss_search_store_stepped(job, part->name, &result.pool, err);
    if (status == SS_OK && job->options.robot)
        status = ss_search_store_robots(job, part->name, &s->algorithms, &result, s->table, err);
    else if (status == SS_OK)
        put_rows(s, part->name, &result);
    ss_category_free(part->recipe);
    *part = (ss_job_part){
        .name = ss_study_category(job->study, place), .count = result.pool.count, .rate = true};
    ss_search_rounds_free(&result);
    return status;
}

static ss_status search(search_job *s, const char *path, ss_error *err)
{
    ss_job *job = s->job;
    SS_TRY(make_plan(s, err));
    SS_TRY(ss_job_add_recipes(job, true, err));
    SS_TRY(ss_job_parse_rating(job, err));
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    s->table = job->options.robot ? ss_search_robots_table(&s->algorithms) : begin_table(&s->plan);
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(search_part(s, &job->parts[i], i, err));
    job->solo = true;
    SS_TRY(ss_job_run(job, "rating", err));
    if (job->options.robot)
        return SS_OK;
    /* Cut the sets by the target algorithms' quality, not by the default panel's. */
    ss_panel targets = {0};
    for (; targets.count < s->plan.target_count && targets.count < SS_MAX_PANEL; targets.count++)
        targets.names[targets.count] = ss_algorithm_name(s->algorithms.items[targets.count]);
    char *panel = ss_panel_text(&targets);
    job->options.panel = panel;
    ss_status status = panel ? ss_job_analyze(job, err) : ss_fail_memory(err);
    free(panel);
    job->options.panel = NULL;
    return status == SS_OK ? ss_job_keep_runs(job, &s->algorithms, err) : status;
}

ss_status ss_search(const char *study, const ss_study_options *options, const ss_observer *observer,
                    ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    search_job s = {.job = &job};
    ss_status status = search(&s, study, err);
    ss_table *made = NULL;
    status = ss_table_finish(s.table, status, &made, err);
    ss_algorithms_free(&s.algorithms);
    status = ss_job_end(&job, status, &made, err);
    if (table)
        *table = made;
    else
        ss_table_free(made);
    return status;
}
