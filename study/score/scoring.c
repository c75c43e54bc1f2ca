/* The scores of one run, and its table of agents. */
#include "study/score/scoring.h"

#include "analyze/metrics/run_warnings.h"
#include "core/text/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NOTED_RUNS = 20 };

static bool has_id(const ss_track *track, const ss_id_text *id)
{
    int64_t number = 0;
    return (track->name && strcmp(track->name, id->text) == 0) ||
           (ss_parse_integer(id->text, &number) && number == track->id);
}

/* The track with that very text as its id, or else with that number; or the count of tracks. */
static size_t find_id(const ss_trajectory *trajectory, const ss_id_text *id)
{
    size_t found = trajectory->count;
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        if (has_id(track, id) &&
            (found == trajectory->count || (track->name && strcmp(track->name, id->text) == 0)))
            found = i;
    }
    return found;
}

ss_status ss_scoring_check_ids(const char *path, const ss_recorded_runs *runs,
                               const ss_scoring *scoring, ss_error *err)
{
    for (size_t k = 0; k < scoring->override_count; k++) {
        const ss_id_text *id = &scoring->overrides[k].id;
        size_t run = 0;
        while (run < runs->count && find_id(&runs->items[run], id) == runs->items[run].count)
            run++;
        if (run == runs->count)
            return ss_fail(err, SS_EUSAGE, "%s: --agent-weights names id %s, which is not there",
                           path, id->text);
    }
    return SS_OK;
}

static void choose_weights(const ss_trajectory *trajectory, const ss_scoring *scoring,
                           ss_score_weights *weights)
{
    for (size_t i = 0; i < trajectory->count; i++)
        weights[i] = scoring->agent_weights;
    for (size_t k = 0; k < scoring->override_count; k++) {
        size_t i = find_id(trajectory, &scoring->overrides[k].id);
        if (i < trajectory->count)
            weights[i] = scoring->overrides[k].weights;
    }
}

static bool passes(const ss_scoring *scoring, const ss_metrics *metrics)
{
    return !scoring->requirement || ss_requirement_met(scoring->requirement, metrics);
}

static ss_run_score sum_up(const ss_assessment *run, const ss_scoring *scoring,
                           const ss_score_weights *weights)
{
    ss_run_score score = {.outcome = run->outcome,
                          .agents = run->count,
                          .breaches = run->breaches,
                          .score = ss_case_score(run, weights, scoring->case_weights)};
    for (size_t i = 0; i < run->count; i++) {
        score.time += run->agents[i].of[SS_METRIC_TIME] / (double)run->count;
        score.energy += run->agents[i].of[SS_METRIC_ENERGY] / (double)run->count;
        score.failures += !passes(scoring, &run->agents[i]);
    }
    return score;
}

static void add_metric_columns(ss_table *table, size_t first, size_t end)
{
    for (const ss_metric_info *m = ss_metric_infos + first; m < ss_metric_infos + end; m++) {
        char heading[64];
        snprintf(heading, sizeof heading, *m->unit ? "%s (%s)" : "%s", m->name, m->unit);
        ss_table_add_column(table,
                            (ss_column){.name = m->name,
                                        .type = m->decimals ? SS_COLUMN_REAL : SS_COLUMN_INTEGER,
                                        .decimals = m->decimals,
                                        .heading = heading});
    }
}

static void put_metrics(ss_table *table, const ss_metrics *metrics, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        if (ss_metric_infos[i].decimals)
            ss_table_put_real(table, metrics->of[i]);
        else if (isfinite(metrics->of[i]))
            ss_table_put_integer(table, (int64_t)metrics->of[i]);
        else
            ss_table_put_empty(table);
    }
}

/* `name` is NULL for a file's only run. */
static void note_run(ss_table *table, const char *name, const ss_run_score *score,
                     bool has_scenario)
{
    const ss_outcome *outcome = &score->outcome;
    char quality[SS_NUMBER_BYTES] = "unknown", total[SS_NUMBER_BYTES];
    if (!isnan(outcome->quality))
        ss_format_fixed(quality, outcome->quality, 3);
    ss_format_fixed(total, score->score, 1);
    ss_table_add_note(table, "%s%s: %u of %zu arrived, %u collision%s, quality %s, score %s%s%s.",
                      name ? "Run " : "In all", name ? name : "", outcome->arrived, score->agents,
                      outcome->collisions, outcome->collisions == 1 ? "" : "s", quality, total,
                      !has_scenario     ? ""
                      : outcome->solved ? "; solved"
                                        : "; not solved",
                      !name            ? ""
                      : outcome->clean ? "; clean"
                                       : "; not clean");
    if (name)
        return;
    ss_table_add_note(table, "The run is %sclean; its deepest overlap is %.3f m.",
                      outcome->clean ? "" : "not ", outcome->deepest);
    if (score->breaches)
        ss_table_add_note(table, "%zu went into or through an obstacle, which makes quality 0.",
                          score->breaches);
}

static size_t metrics_shown(const ss_scoring *scoring)
{
    return scoring->all_metrics ? SS_METRIC_COUNT : SS_METRIC_MAIN_COUNT;
}

/* All runs of a file agree in whether they have names, and in whether their ids are text. */
static ss_table *begin_agent_table(const ss_trajectory *first, const ss_scoring *scoring)
{
    ss_table *table = ss_table_create(&(ss_column){.name = "run"}, first->run != NULL);
    ss_table_add_column(
        table, (ss_column){.name = "agent",
                           .type = first->tracks->name ? SS_COLUMN_TEXT : SS_COLUMN_INTEGER});
    add_metric_columns(table, 0, SS_METRIC_MAIN_COUNT);
    ss_table_add_column(table, (ss_column){.name = "score", .type = SS_COLUMN_REAL, .decimals = 1});
    if (scoring->requirement)
        ss_table_add_column(table, (ss_column){.name = "passed", .type = SS_COLUMN_INTEGER});
    add_metric_columns(table, SS_METRIC_MAIN_COUNT, metrics_shown(scoring));
    return table;
}

static void put_agents(ss_table *table, const ss_trajectory *trajectory, const ss_assessment *run,
                       const ss_scoring *scoring, const ss_score_weights *weights)
{
    for (size_t i = 0; i < run->count; i++) {
        const ss_metrics *metrics = &run->agents[i];
        const ss_track *track = &trajectory->tracks[i];
        if (trajectory->run)
            ss_table_put_text(table, trajectory->run);
        if (track->name)
            ss_table_put_text(table, track->name);
        else
            ss_table_put_integer(table, track->id);
        put_metrics(table, metrics, 0, SS_METRIC_MAIN_COUNT);
        ss_table_put_real(table, ss_agent_score(metrics, weights[i]));
        if (scoring->requirement)
            ss_table_put_integer(table, passes(scoring, metrics));
        put_metrics(table, metrics, SS_METRIC_MAIN_COUNT, metrics_shown(scoring));
    }
}

/* Adds the agents' rows to `table`, unless it is NULL. */
static ss_status score_tracks(const char *path, const ss_trajectory *trajectory,
                              const ss_scoring *scoring, ss_run_score *score, ss_table *table,
                              ss_error *err)
{
    const ss_trajectory_options *reading = &scoring->reading;
    ss_run_title title = ss_title_of_run(path, trajectory->run);
    ss_assessment run = {0};
    ss_score_weights *weights = calloc(trajectory->count + 1, sizeof *weights);
    ss_status status =
        weights ? ss_assess(trajectory, reading->scenario, &run, err) : ss_fail_memory(err);
    if (status == SS_OK) {
        choose_weights(trajectory, scoring, weights);
        *score = sum_up(&run, scoring, weights);
        ss_warn_of_run(title.text, trajectory, reading->scenario, &run, reading->observer);
        if (table)
            put_agents(table, trajectory, &run, scoring, weights);
    } else {
        ss_error_prefix(err, "%s", title.text);
    }
    ss_assessment_free(&run);
    free(weights);
    return status;
}

ss_status ss_score_run(const char *path, const ss_trajectory *trajectory, const ss_scoring *scoring,
                       ss_run_score *score, ss_error *err)
{
    return score_tracks(path, trajectory, scoring, score, NULL, err);
}

/* The warnings of a file's first run that has any are passed on, and those of later runs counted.
 */
typedef struct first_warnings {
    const ss_observer *outer;
    size_t count;
    bool muted;
} first_warnings;

static void pass_unless_muted(void *context, const char *message)
{
    first_warnings *w = context;
    w->count++;
    if (!w->muted && w->outer && w->outer->warn)
        w->outer->warn(w->outer->context, message);
}

ss_status ss_score_agents(const char *path, const ss_recorded_runs *runs, const ss_scoring *scoring,
                          ss_table **table, size_t *failures, ss_error *err)
{
    SS_TRY(ss_scoring_check_ids(path, runs, scoring, err));
    first_warnings warnings = {.outer = scoring->reading.observer};
    const ss_observer limited = {.warn = pass_unless_muted, .context = &warnings};
    ss_scoring quieter = *scoring;
    quieter.reading.observer = &limited;
    ss_table *made = begin_agent_table(runs->items, scoring);
    ss_status status = SS_OK;
    size_t warned_runs = 0;
    *failures = 0;
    for (size_t i = 0; i < runs->count && status == SS_OK; i++) {
        ss_run_score score = {0};
        warnings.count = 0;
        warnings.muted = warned_runs > 0;
        status = score_tracks(path, &runs->items[i], &quieter, &score, made, err);
        warned_runs += warnings.count > 0;
        *failures += score.failures;
        if (i < MOST_NOTED_RUNS)
            note_run(made, runs->items[i].run, &score, scoring->reading.scenario != NULL);
    }
    if (runs->count > MOST_NOTED_RUNS)
        ss_table_add_note(made, "For a row on each of the %zu runs, score the file's folder.",
                          runs->count);
    if (warned_runs > 1)
        ss_warn(warnings.outer, "%s: the warnings of %zu more run%s are not shown", path,
                warned_runs - 1, warned_runs == 2 ? "" : "s");
    return ss_table_finish(made, status, table, err);
}
