#include "study/inspect/trouble.h"

#include "core/base/array.h"
#include "core/map/equal.h"
#include "gen/spec/plan_category.h"
#include "io/study/rows/scenarios.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/pipeline.h"
#include "study/runs/stored_run.h"
#include "study/stored/panel.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"

#include <inttypes.h>
#include <stdlib.h>

enum { AT_ONCE = 128 }; /* scenarios */

const char *const ss_heat_measure_names[SS_HEAT_MEASURES + 1] = {"effort", "stall", "collisions",
                                                                 NULL};

bool ss_is_on_floor_plan(ss_study *study, const char *category)
{
    return ss_spec_was_drawn_on_plan(ss_study_get_text(study, category, NULL, "spec", ""));
}

/* Kept runs are the hardest, so a heat map of them would overstate the trouble. */
#define WHY_NOT_KEPT_RUNS                                                                          \
    "a heat map needs every run, and a study keeps only the hardest; 'draw --heat -a' takes a "    \
    "plug-in's path"

static ss_status parse_named(ss_study *study, const char *text, ss_algorithm_list *list,
                             ss_error *err)
{
    SS_TRY(ss_stored_algorithms_parse(study, text, list, err));
    for (size_t i = 0; i < list->count; i++)
        if (ss_algorithm_is_name_only(list->items[i]))
            return ss_fail(err, SS_EUSAGE, "%s cannot be run again: " WHY_NOT_KEPT_RUNS,
                           ss_algorithm_name(list->items[i]));
    return SS_OK;
}

static void warn_of_left_out(ss_study *study, const ss_trouble_options *options)
{
    const char *category = options->category, *name;
    for (size_t i = 0; (name = ss_study_result(study, category, i)); i++)
        if (ss_revision_built_in(name) == 0)
            ss_warn(options->observer, "%s: the heat map leaves out %s, as " WHY_NOT_KEPT_RUNS,
                    category, name);
    ss_kept_robot robot;
    for (size_t i = 0; ss_kept_robot_at(study, category, i, &robot); i++)
        ss_warn(options->observer, "%s: the heat map leaves out the robot %s", category,
                robot.name.text);
}

static ss_status choose_algorithms(ss_study *study, ss_trouble *trouble, ss_error *err)
{
    const ss_trouble_options *options = &trouble->options;
    ss_algorithm_list *list = &trouble->algorithms;
    if (options->algorithms && !options->takes_stored)
        return parse_named(study, options->algorithms, list, err);
    warn_of_left_out(study, options);
    if (options->takes_stored) {
        ss_rerun_add_current(study, options->category, list);
        return SS_OK;
    }
    const char *panel = ss_study_get_text(study, options->category, "analysis", "panel", NULL);
    for (ss_name name; ss_next_name(&panel, SS_BLANKS_KEPT, &name);)
        ss_rerun_add(name.text, list);
    return list->count > 0 ? SS_OK : ss_algorithms_parse(SS_DEFAULT_PANEL, list, err);
}

typedef struct block_job {
    const ss_trouble *trouble;
    ss_scenario_list scenarios;
    ss_heat *runs; /* [AT_ONCE][algorithms] */
} block_job;

static ss_status run_scenario(void *context, size_t place, ss_error *err)
{
    const block_job *job = context;
    const ss_algorithm_list *algorithms = &job->trouble->algorithms;
    ss_scenario *scenario = job->scenarios.items[place];
    ss_status status = ss_scenario_plan(scenario, err);
    for (size_t i = 0; i < algorithms->count && status == SS_OK; i++) {
        ss_trajectory run = {0};
        ss_heat *heat = &job->runs[place * algorithms->count + i];
        heat->cell_size = job->trouble->of[i].heat.cell_size;
        status = ss_run_trace(scenario, algorithms->items[i], 1, NULL, &run, &(ss_outcome){0}, err);
        if (status == SS_OK)
            status = ss_heat_of_run(scenario, &run, heat, err);
        ss_trajectory_free(&run);
    }
    return status == SS_OK ? ss_progress(job->trouble->options.observer, "", 0, 0, err) : status;
}

/* The first scenario gives the map, and its reference agent's radius is the size of a cell. */
static void take_map(ss_trouble *trouble, const ss_scenario *scenario)
{
    if (!trouble->map) {
        trouble->map = ss_map_share(scenario->map);
        for (size_t i = 0; i < trouble->algorithms.count; i++)
            trouble->of[i].heat.cell_size = scenario->agents[0].radius;
    }
    trouble->maps_differ |= !ss_maps_equal(scenario->map, trouble->map);
}

static ss_status add_block(ss_study *study, ss_trouble *trouble, block_job *job, size_t count,
                           ss_error *err)
{
    size_t algorithms = trouble->algorithms.count;
    ss_status status = ss_study_read_scenarios(
        study, trouble->options.category, trouble->scenario_count, count, &job->scenarios, err);
    for (size_t i = 0; i < job->scenarios.count; i++)
        take_map(trouble, job->scenarios.items[i]);
    if (status == SS_OK)
        status = ss_for_each(count, trouble->options.threads, run_scenario, job, err);
    for (size_t run = 0; run < count * algorithms; run++) {
        if (status == SS_OK)
            status = ss_heat_add_run(&trouble->of[run % algorithms].heat, &job->runs[run],
                                     job->scenarios.items[run / algorithms]->index, err);
        ss_heat_free(&job->runs[run]);
    }
    ss_scenario_list_free(&job->scenarios);
    trouble->scenario_count += count;
    return status;
}

ss_status ss_trouble_find(ss_study *study, const ss_trouble_options *options, ss_trouble *trouble,
                          ss_error *err)
{
    *trouble = (ss_trouble){.options = *options};
    size_t stored = ss_study_scenario_count(study, options->category),
           wanted = options->count ? options->count : SS_TROUBLE_SCENARIOS;
    size_t total = wanted < stored ? wanted : stored;
    if (total == 0)
        return ss_fail(err, SS_EINPUT, "%s: %s has no scenarios", ss_study_path(study),
                       options->category);
    SS_TRY(choose_algorithms(study, trouble, err));
    if (trouble->algorithms.count == 0)
        return SS_OK;
    trouble->of = calloc(trouble->algorithms.count, sizeof *trouble->of);
    block_job job = {trouble,
                     .runs = calloc(AT_ONCE * trouble->algorithms.count, sizeof *job.runs)};
    ss_status status = trouble->of && job.runs ? SS_OK : ss_fail_memory(err);
    while (status == SS_OK && trouble->scenario_count < total) {
        size_t left = total - trouble->scenario_count;
        status = add_block(study, trouble, &job, left < AT_ONCE ? left : AT_ONCE, err);
        if (status == SS_OK)
            status = ss_progress(options->observer, "running again", trouble->scenario_count, total,
                                 err);
    }
    free(job.runs);
    for (ss_algorithm_trouble *one = trouble->of;
         status == SS_OK && one < trouble->of + trouble->algorithms.count; one++)
        for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
            one->place_count[measure] =
                ss_heat_worst_places(&one->heat, measure, one->places[measure], SS_TROUBLE_PLACES);
    return status;
}

bool ss_trouble_names(const ss_trouble *trouble, int64_t index)
{
    for (size_t a = 0; a < trouble->algorithms.count; a++)
        for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
            for (size_t i = 0; i < trouble->of[a].place_count[measure]; i++)
                if (trouble->of[a].places[measure][i].cell->worst_index[measure] == index)
                    return true;
    return false;
}

void ss_trouble_free(ss_trouble *trouble)
{
    for (size_t i = 0; trouble->of && i < trouble->algorithms.count; i++)
        ss_heat_free(&trouble->of[i].heat);
    free(trouble->of);
    ss_algorithms_free(&trouble->algorithms);
    ss_map_release(trouble->map);
    *trouble = (ss_trouble){0};
}

ss_status ss_trouble_table(const ss_trouble *trouble, ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "algorithm", .section = true},
        {.name = "place", .type = SS_COLUMN_INTEGER},
        {.name = "x", .type = SS_COLUMN_REAL, .decimals = 1, .heading = "x (m)"},
        {.name = "y", .type = SS_COLUMN_REAL, .decimals = 1, .heading = "y (m)"},
        {.name = "effort", .type = SS_COLUMN_REAL, .decimals = 2, .heading = "lost effort (J/kg)"},
        {.name = "stall", .type = SS_COLUMN_REAL, .decimals = 2, .heading = "stall (s)"},
        {.name = "collisions", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "passing", .type = SS_COLUMN_INTEGER},
        {.name = "scenario"}};
    const ss_trouble_options *options = &trouble->options;
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_table_set_title(
        made, "The worst places of %s by %s, for each passing agent, in %zu scenarios",
        options->category, ss_heat_measure_names[options->measure], trouble->scenario_count);
    for (size_t a = 0; a < trouble->algorithms.count; a++)
        for (size_t i = 0; i < trouble->of[a].place_count[options->measure]; i++) {
            const ss_heat_place *place = &trouble->of[a].places[options->measure][i];
            ss_table_put_text(made, ss_algorithm_name(trouble->algorithms.items[a]));
            ss_table_put_integer(made, (int64_t)i + 1);
            ss_table_put_real(made, place->centre.x);
            ss_table_put_real(made, place->centre.y);
            for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
                ss_table_put_real(made, ss_heat_value(place->cell, measure));
            ss_table_put_integer(made, (int64_t)place->cell->passing);
            ss_table_put_format(made, "%s/%" PRId64, options->category,
                                place->cell->worst_index[options->measure]);
        }
    if (trouble->maps_differ)
        ss_table_add_note(
            made, "The scenarios have different obstacles; the picture has those of the first.");
    return ss_table_finish(made, SS_OK, table, err);
}
