#include "complexity/interactions/meetings.h"
#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "study/inspect/show_prediction.h"
#include "study/inspect/show_tables.h"
#include "study/source/features.h"
#include "study/source/predictions.h"
#include "study/source/rating.h"
#include "study/stored/category_results.h"

#include <math.h>
#include <stdlib.h>

const char *const ss_aspect_names[] = {"features", "reasons", "meetings", "agents",
                                       "results",  "traits",  NULL};

static const char *const feature_meanings[SS_FEATURE_COUNT] = {
    [SS_F_I] = "expected interactions",
    [SS_F_I_REF] = "those of the reference agent",
    [SS_F_O] = "interactions near an obstacle",
    [SS_F_O_REF] = "those of the reference agent",
    [SS_F_CI] = "pairs of interactions close together",
    [SS_F_CI_REF] = "those of the reference agent",
    [SS_F_OPEN] = "open area that the interactions span, in m^2",
    [SS_F_OG] = "separate groups of obstacles",
};

/* The scenario that is shown. */
typedef struct subject {
    const ss_scenario *scenario;
    ss_name name;
    ss_study *study; /* NULL for a loose file */
    const char *category;
    const ss_model *model;
    const ss_observer *observer;
    size_t row, most_rows;
} subject;

typedef struct feature_ranks {
    double features[SS_FEATURE_COUNT];
    double above[SS_FEATURE_COUNT +
                 1]; /* the share of the category with a lower value; the last is for complexity */
} feature_ranks;

static ss_status read_feature_ranks(const subject *shown, const ss_weights *weights,
                                    feature_ranks *own, ss_error *err)
{
    double *all = NULL;
    SS_TRY(ss_study_read_column(shown->study, shown->category, "complexity/features",
                                SS_FEATURE_COUNT, &all, err));
    size_t count = ss_study_scenario_count(shown->study, shown->category);
    const double *features = all + shown->row * SS_FEATURE_COUNT;
    double score = ss_complexity_score(weights, features);
    for (const double *other = all; other < all + count * SS_FEATURE_COUNT;
         other += SS_FEATURE_COUNT) {
        for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
            own->above[f] += other[f] < features[f];
        own->above[SS_FEATURE_COUNT] += ss_complexity_score(weights, other) < score;
    }
    for (size_t f = 0; f <= SS_FEATURE_COUNT; f++)
        own->above[f] /= (double)count;
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        own->features[f] = features[f];
    free(all);
    return SS_OK;
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void put_term(ss_table *table, const char *name, double value, double weight, double score,
                     double above, const char *meaning)
{
    double adds = isnan(weight) ? value : value * weight;
    ss_table_put_text(table, name);
    ss_table_put_real(table, value);
    ss_table_put_real(table, weight);
    ss_table_put_real(table, adds);
    ss_table_put_real(table, score != 0 ? adds / score : NAN);
    ss_table_put_real(table, above);
    ss_table_put_text(table, meaning);
}

static ss_status add_features(const subject *shown, ss_table *table, ss_error *err)
{
    bool rated = ss_is_rated(shown->study, shown->category);
    const ss_column columns[] = {
        {.name = "feature"},
        {.name = "value", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "weight", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "adds", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "share", .type = SS_COLUMN_REAL, .percent = true},
        {.name = "above", .type = SS_COLUMN_REAL, .percent = true, .data_only = !rated},
        {.name = "meaning"},
    };
    const ss_scenario *scenario = shown->scenario;
    ss_weights weights;
    feature_ranks own = {0};
    SS_TRY(ss_stored_weights(shown->study, shown->category, &weights, err));
    SS_TRY(rated ? read_feature_ranks(shown, &weights, &own, err)
                 : ss_features_compute(scenario, SS_PATHS_EXACT, own.features, err));
    double score = ss_complexity_score(&weights, own.features);
    ss_table_add_columns(table, columns, SS_COUNT(columns));
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        put_term(table, ss_feature_names[f], own.features[f], weights.weight[f], score,
                 rated ? own.above[f] : NAN, feature_meanings[f]);
    put_term(table, "complexity", score, NAN, score, rated ? own.above[SS_FEATURE_COUNT] : NAN,
             "the weighted sum");
    size_t agents = scenario->agent_count, obstacles = scenario->map->obstacle_count;
    bool imported = shown->study && scenario->source;
    ss_table_set_title(table, "%s%s%s: %zu agent%s, %zu obstacle%s", shown->name.text,
                       imported ? ", from " : "", imported ? scenario->source : "", agents,
                       plural(agents), obstacles, plural(obstacles));
    ss_note_weights(table, &weights, shown->category);
    if (rated)
        ss_table_add_note(table, "'above' is the share of the category that has a lower value.");
    return SS_OK;
}

static ss_status add_reasons(const subject *shown, ss_table *table, ss_error *err)
{
    if (ss_is_predicted(shown->study, shown->category, NULL) &&
        !ss_is_predicted(shown->study, shown->category, shown->model))
        ss_table_add_note(
            table, "The study's own predictions are by another model, fitted to %s; see --model.",
            ss_predicted_panel(shown->study, shown->category));
    return ss_show_reasons(shown->model, shown->scenario, shown->observer, table, err);
}

static ss_status add_traits(const subject *shown, ss_table *table, ss_error *err)
{
    return ss_show_traits(shown->model, shown->scenario, shown->observer, table, err);
}

/* How many of `count` rows to list. */
static size_t rows_to_list(const subject *shown, size_t count, ss_aspect aspect, ss_table *table)
{
    if (count <= shown->most_rows)
        return count;
    ss_table_add_note(table, "And %zu more; --table %s lists all.", count - shown->most_rows,
                      ss_aspect_names[aspect]);
    return shown->most_rows;
}

static ss_status add_meetings(const subject *shown, ss_table *table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "agent", .type = SS_COLUMN_INTEGER},
        {.name = "other", .type = SS_COLUMN_INTEGER},
        {.name = "interactions", .type = SS_COLUMN_INTEGER},
        {.name = "x", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "y", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "time", .type = SS_COLUMN_REAL, .decimals = 2},
    };
    ss_rating rating = {.paths = SS_PATHS_EXACT};
    if (ss_is_rated(shown->study, shown->category))
        SS_TRY(ss_rating_stored(shown->study, shown->category, &rating, err));
    ss_meeting *meetings = NULL;
    size_t count = 0;
    ss_status status = ss_meetings_find(shown->scenario, rating.paths, &meetings, &count, err);
    ss_table_add_columns(table, columns, SS_COUNT(columns));
    ss_table_set_title(table, "Who is expected to meet, where (m) and when (s)");
    for (size_t i = 0, rows = rows_to_list(shown, count, SS_ASPECT_MEETINGS, table); i < rows;
         i++) {
        const ss_interaction *mean = &meetings[i].mean;
        ss_table_put_integer(table, mean->agents[0]);
        ss_table_put_integer(table, mean->agents[1]);
        ss_table_put_integer(table, (int64_t)meetings[i].interactions);
        ss_table_put_real(table, mean->position.x);
        ss_table_put_real(table, mean->position.y);
        ss_table_put_real(table, mean->time);
    }
    free(meetings);
    return status;
}

static ss_status add_agents(const subject *shown, ss_table *table, ss_error *err)
{
    (void)err;
    static const char *const measures[] = {"start_x", "start_y", "goal_x",     "goal_y",
                                           "radius",  "speed",   "path_length"};
    ss_table_add_column(table, (ss_column){.name = "agent", .type = SS_COLUMN_INTEGER});
    ss_table_add_column(table, (ss_column){.name = "group", .type = SS_COLUMN_INTEGER});
    ss_table_add_column(table, (ss_column){.name = "goals", .type = SS_COLUMN_INTEGER});
    for (size_t i = 0; i < SS_COUNT(measures); i++)
        ss_table_add_column(
            table, (ss_column){.name = measures[i], .type = SS_COLUMN_REAL, .decimals = 2});
    ss_table_set_title(table, "Agents, in m and m/s; 0 is the reference agent");
    const ss_scenario *scenario = shown->scenario;
    size_t rows = rows_to_list(shown, scenario->agent_count, SS_ASPECT_AGENTS, table);
    for (size_t a = 0; a < rows; a++) {
        const ss_agent *agent = &scenario->agents[a];
        ss_vec2 goal =
            ss_box_centre(scenario->goals[agent->first_goal + agent->goal_count - 1].box);
        const double values[] = {agent->start.x,
                                 agent->start.y,
                                 goal.x,
                                 goal.y,
                                 agent->radius,
                                 agent->speed,
                                 scenario->routes[a].path.length};
        ss_table_put_integer(table, (int64_t)a);
        ss_table_put_integer(table, agent->group);
        ss_table_put_integer(table, agent->goal_count);
        for (size_t i = 0; i < SS_COUNT(values); i++)
            ss_table_put_real(table, values[i]);
    }
    return SS_OK;
}

static ss_status note_set(const subject *shown, ss_table *table, ss_error *err)
{
    ss_category_results results;
    ss_status status = ss_category_results_open(shown->study, shown->category, &results, err);
    if (status == SS_OK && results.labels[shown->row] != SS_SET_REST)
        ss_table_add_note(table, "It is in the %s set.", ss_set_names[results.labels[shown->row]]);
    ss_category_results_close(&results);
    return status;
}

static void add_repeat_columns(ss_table *table, bool has_repeats)
{
    ss_column columns[] = {{"repeats", SS_COLUMN_INTEGER, .heading = "n"},
                           {"mean_quality", SS_COLUMN_REAL, .decimals = 3, .heading = "quality"},
                           {"clean_share", SS_COLUMN_REAL, .percent = true, .heading = "clean"}};
    for (size_t i = 0; i < SS_COUNT(columns); i++) {
        columns[i].group = "over the repeats";
        columns[i].data_only = !has_repeats;
        columns[i].appended = true;
        ss_table_add_column(table, columns[i]);
    }
}

static ss_status put_repeats(const subject *shown, const char *algorithm, ss_table *table,
                             ss_error *err)
{
    static const ss_result results[] = {SS_RESULT_QUALITY, SS_RESULT_CLEAN};
    ss_table_put_integer(table,
                         (int64_t)ss_study_repeat_count(shown->study, shown->category, algorithm));
    for (size_t i = 0; i < SS_COUNT(results); i++) {
        double *means = NULL;
        SS_TRY(ss_result_means(shown->study, shown->category, algorithm, results[i], SIZE_MAX,
                               &means, err));
        ss_table_put_real(table, means[shown->row]);
        free(means);
    }
    return SS_OK;
}

static ss_status add_results(const subject *shown, ss_table *table, ss_error *err)
{
    const ss_column columns[] = {
        {.name = "algorithm"},
        ss_results[SS_RESULT_QUALITY].column,
        ss_results[SS_RESULT_SOLVED].column,
        ss_results[SS_RESULT_COLLISIONS].column,
        ss_results[SS_RESULT_ARRIVED].column,
        ss_results[SS_RESULT_CLEAN].column,
        ss_results[SS_RESULT_DEEPEST].column,
    };
    ss_table_add_columns(table, columns, SS_COUNT(columns));
    bool has_repeats = ss_stored_repeats(shown->study, shown->category).count > 1;
    add_repeat_columns(table, has_repeats);
    ss_table_set_title(table, "Stored results");
    if (!shown->study)
        return SS_OK;
    for (size_t i = 0; i < ss_study_result_count(shown->study, shown->category); i++) {
        const char *algorithm = ss_study_result(shown->study, shown->category, i);
        ss_table_put_text(table, algorithm);
        for (size_t column = 1; column < SS_COUNT(columns); column++) {
            ss_name name = ss_result_name(algorithm, columns[column].name);
            const ss_dataset result = {.name = name.text, .type = SS_REAL};
            double value = NAN;
            if (ss_study_has(shown->study, shown->category, name.text))
                SS_TRY(ss_study_read(shown->study, shown->category, result, shown->row, 1, &value,
                                     err));
            if (isnan(value))
                ss_table_put_empty(table);
            else if (columns[column].type == SS_COLUMN_INTEGER)
                ss_table_put_integer(table, (int64_t)value);
            else
                ss_table_put_real(table, value);
        }
        SS_TRY(put_repeats(shown, algorithm, table, err));
    }
    return note_set(shown, table, err);
}

ss_status ss_show_scenario(const ss_source *source, const ss_source_block *block, ss_aspect aspect,
                           const ss_model *model, size_t most_rows, const ss_observer *observer,
                           ss_table **table, ss_error *err)
{
    static ss_status (*const add[SS_ASPECT_COUNT])(const subject *, ss_table *, ss_error *) = {
        add_features, add_reasons, add_meetings, add_agents, add_results, add_traits};
    const subject shown = {.scenario = block->scenarios[0],
                           .name = ss_source_name(source, block, 0),
                           .study = ss_source_study(source),
                           .category = block->category,
                           .model = model,
                           .observer = observer,
                           .row = block->rows[0],
                           .most_rows = most_rows};
    ss_table *made = ss_table_create(NULL, 0);
    return ss_table_finish(made, add[aspect](&shown, made, err), table, err);
}
