/* The stages that begin from category specs: generate, screen, and run. */
#include "study/stages/run.h"
#include "study/stages/analysis.h"

#include "gen/spec/plan_category.h"
#include "study/job/keep_runs.h"
#include "study/job/resume.h"
#include "study/job/stage_tables.h"
#include "study/parallel/options.h"
#include "study/parallel/shard.h"
#include "study/stages/screen.h"
#include "study/stored/panel.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

/* A larger file would not fit on a disk, and its list of blocks would exhaust the memory. */
#define MOST_IN_ONE_FILE UINT64_C(1000000000)

static ss_status check_numbers(const ss_study_options *options, ss_error *err)
{
    if (options->count < 1 || options->count > SS_MAX_SCENARIOS)
        return ss_fail(err, SS_EUSAGE, "the number of scenarios must be from 1 to %" PRIu64,
                       SS_MAX_SCENARIOS);
    if (options->seed > INT64_MAX)
        return ss_fail(err, SS_EUSAGE, "the seed must be at most %" PRId64, INT64_MAX);
    uint32_t shards = options->shard_count ? options->shard_count : 1;
    if (shards > SS_MAX_SHARDS || options->shard >= shards)
        return ss_fail(err, SS_EUSAGE,
                       "there is no shard %u/%u: in I/N, I counts from 0 to N - 1, and N is at "
                       "most %d",
                       options->shard, options->shard_count, SS_MAX_SHARDS);
    if (options->count / shards > MOST_IN_ONE_FILE)
        return ss_fail(err, SS_EUSAGE,
                       "one file takes at most %" PRIu64 " scenarios a category; use --shard",
                       MOST_IN_ONE_FILE);
    return SS_OK;
}

static ss_status add_recipe(ss_job *job, ss_category *recipe, bool rate, ss_error *err)
{
    const ss_study_options *options = &job->options;
    uint64_t shards = options->shard_count ? options->shard_count : 1;
    size_t first = ss_shard_start(options->count, options->shard, shards);
    size_t end = ss_shard_start(options->count, options->shard + 1, shards);
    SS_TRY(ss_job_add_part(
        job, (ss_job_part){ss_category_name(recipe), recipe, first, end - first, rate, NULL}, err));
    for (size_t i = 0; i + 1 < job->part_count; i++)
        if (strcmp(job->parts[i].name, ss_category_name(recipe)) == 0)
            return ss_fail(err, SS_EUSAGE, "the category '%s' is named twice", job->parts[i].name);
    return options->where ? ss_category_where(recipe, options->where, err) : SS_OK;
}

static ss_status add_builtin(ss_job *job, const char *name, bool rate, ss_error *err)
{
    ss_category *recipe = NULL;
    SS_TRY(ss_category_builtin(name, &recipe, err));
    return add_recipe(job, recipe, rate, err);
}

/* Adds the category of that name, or all the hard ones. */
static ss_status add_named(ss_job *job, const char *name, bool rate, ss_error *err)
{
    bool is_hard = strcasecmp(name, SS_HARD_CATEGORIES) == 0;
    if (!is_hard && strcasecmp(name, "all") != 0)
        return add_builtin(job, name, rate, err);
    size_t count = 0;
    const char *const *names =
        is_hard ? ss_category_hard_names(&count) : ss_category_builtin_names(&count);
    for (size_t i = 0; i < count; i++)
        SS_TRY(add_builtin(job, names[i], rate, err));
    return SS_OK;
}

static ss_status add_floor_plan(ss_job *job, bool rate, ss_error *err)
{
    const ss_study_options *options = &job->options;
    const ss_plan_settings plan = {options->map, options->scale, options->least_agents,
                                   options->most_agents, options->radius};
    if (!plan.path &&
        (plan.scale != 0 || plan.least_agents || plan.most_agents || plan.radius != 0))
        return ss_fail(err, SS_EUSAGE, "--scale, --agents and --radius are for --map");
    if (!plan.path)
        return SS_OK;
    ss_category *recipe = NULL;
    SS_TRY(ss_category_of_plan(&plan, job->observer, &recipe, err));
    return add_recipe(job, recipe, rate, err);
}

ss_status ss_job_add_recipes(ss_job *job, bool rate, ss_error *err)
{
    const ss_study_options *options = &job->options;
    SS_TRY(check_numbers(options, err));
    if (!options->categories && !options->spec_count && !options->map)
        SS_TRY(add_named(job, "all", rate, err));
    ss_name name;
    for (const char *list = options->categories; ss_next_name(&list, SS_BLANKS_TRIMMED, &name);)
        SS_TRY(add_named(job, name.text, rate, err));
    for (size_t i = 0; i < options->spec_count; i++) {
        ss_category *recipe = NULL;
        SS_TRY(ss_category_read(options->specs[i], &recipe, err));
        SS_TRY(add_recipe(job, recipe, rate, err));
    }
    return add_floor_plan(job, rate, err);
}

ss_status ss_job_describe_recipe(const ss_job *job, const ss_job_part *part, ss_error *err)
{
    const ss_study_options *options = &job->options;
    ss_study *study = job->study;
    SS_TRY(ss_study_add_category(study, part->name, err));
    SS_TRY(ss_study_set_text(study, part->name, NULL, "version", ss_version(), err));
    SS_TRY(ss_study_set_text(study, part->name, NULL, "spec", ss_category_text(part->recipe), err));
    SS_TRY(ss_study_set_integer(study, part->name, NULL, "seed", (int64_t)options->seed, err));
    if (options->where)
        SS_TRY(ss_study_set_text(study, part->name, NULL, "where", options->where, err));
    return SS_OK;
}

/* Stores the panel by its result names, because a study never holds the path of a plug-in. */
static ss_status describe_panel(const ss_job *job, const ss_job_part *part, ss_error *err)
{
    ss_algorithm_list algorithms = {0};
    ss_status status = ss_algorithms_parse(job->options.panel, &algorithms, err);
    ss_panel panel = {0};
    for (; panel.count < algorithms.count && panel.count < SS_MAX_PANEL; panel.count++)
        panel.names[panel.count] = ss_algorithm_name(algorithms.items[panel.count]);
    char *names = ss_panel_text(&panel);
    if (status == SS_OK)
        status = names ? ss_study_set_text(job->study, part->name, NULL, "shard_panel", names, err)
                       : ss_fail_memory(err);
    free(names);
    ss_algorithms_free(&algorithms);
    return status;
}

/* Adds the category with all that is needed to make it again. */
static ss_status describe_part(const ss_job *job, const ss_job_part *part, ss_error *err)
{
    const ss_study_options *options = &job->options;
    ss_study *study = job->study;
    SS_TRY(ss_job_describe_recipe(job, part, err));
    SS_TRY(ss_study_set_integer(study, part->name, NULL, "count", (int64_t)options->count, err));
    if (options->shard_count == 0)
        return SS_OK;
    if (options->panel && job->algorithms.count > 0)
        SS_TRY(describe_panel(job, part, err));
    const int64_t shard[] = {options->shard, options->shard_count};
    return ss_study_set(study, part->name, NULL,
                        (ss_attribute){.key = "shard", .count = 2, .integers = shard}, err);
}

static ss_status create_study(ss_job *job, const char *path, ss_error *err)
{
    if (ss_team_follows())
        return SS_OK;
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(describe_part(job, &job->parts[i], err));
    return SS_OK;
}

static ss_status generate(ss_job *job, const char *path, ss_table **table, ss_error *err)
{
    SS_TRY(ss_job_add_recipes(job, false, err));
    SS_TRY(create_study(job, path, err));
    SS_TRY(ss_job_run(job, "generating", err));
    return ss_contents_table(job, table, err);
}

ss_status ss_generate(const char *study, const ss_study_options *options,
                      const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    return ss_job_end(&job, generate(&job, study, table, err), table, err);
}

static ss_status screen(ss_job *job, const char *path, ss_table **table, ss_error *err)
{
    const ss_study_options *options = &job->options;
    SS_TRY(ss_job_add_recipes(job, true, err));
    if (options->shard_count > 0 || ss_team_joined())
        return ss_fail(err, SS_EUSAGE, "screening runs in one process; give each another seed");
    if (options->keep < 1 || options->keep > options->count)
        return ss_fail(err, SS_EUSAGE,
                       "the scenarios to keep must be from 1 to the %" PRIu64 " that are generated",
                       options->count);
    SS_TRY(ss_job_parse_rating(job, err));
    SS_TRY(create_study(job, path, err));
    for (ss_job_part *part = job->parts; part < job->parts + job->part_count; part++) {
        SS_TRY(ss_screen_part(job, part, err));
        SS_TRY(ss_study_set_integer(job->study, part->name, NULL, "kept", (int64_t)options->keep,
                                    err));
    }
    SS_TRY(ss_job_run(job, "rating", err));
    return ss_contents_table(job, table, err);
}

ss_status ss_screen(const char *study, const ss_study_options *options, const ss_observer *observer,
                    ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    return ss_job_end(&job, screen(&job, study, table, err), table, err);
}

static bool is_simulated(const ss_job *job, const ss_algorithm *wanted)
{
    for (size_t i = 0; i < job->algorithms.count; i++)
        if (strcmp(ss_algorithm_name(job->algorithms.items[i]), ss_algorithm_name(wanted)) == 0)
            return true;
    return false;
}

/* Checks the panel before simulating, so that a mistake in it wastes no time. */
static ss_status check_panel(const ss_job *job, ss_error *err)
{
    ss_algorithm_list panel = {0};
    ss_status status =
        job->options.panel ? ss_algorithms_parse(job->options.panel, &panel, err) : SS_OK;
    if (panel.count > SS_MAX_PANEL)
        status = ss_fail(err, SS_EUSAGE, "a panel has at most %d algorithms", SS_MAX_PANEL);
    for (size_t i = 0; i < panel.count && status == SS_OK; i++)
        if (!is_simulated(job, panel.items[i]))
            status = ss_fail(err, SS_EUSAGE, "the panel has %s, which is not among the algorithms",
                             ss_algorithm_name(panel.items[i]));
    ss_algorithms_free(&panel);
    return status;
}

static ss_status run(ss_job *job, const char *path, ss_table **table, ss_error *err)
{
    SS_TRY(ss_job_add_recipes(job, true, err));
    SS_TRY(ss_job_parse_rating(job, err));
    SS_TRY(ss_job_parse_algorithms(job, err));
    SS_TRY(check_panel(job, err));
    if (job->options.resume && !job->options.force && !ss_team_follows() && ss_is_hdf5_file(path)) {
        SS_TRY(ss_resume_open_finished(job, path, err));
        return ss_closing_table(job, table, err);
    }
    SS_TRY(create_study(job, path, err));
    if (!ss_team_follows())
        SS_TRY(ss_resume_open_journal(job, path, err));
    SS_TRY(ss_job_run(job, "running", err));
    if (job->options.shard_count == 0)
        SS_TRY(ss_job_analyze(job, err));
    SS_TRY(ss_job_keep_runs(job, &job->algorithms, err));
    return ss_closing_table(job, table, err);
}

ss_status ss_run(const char *study, const ss_study_options *options, const ss_observer *observer,
                 ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    return ss_job_end(&job, run(&job, study, table, err), table, err);
}
