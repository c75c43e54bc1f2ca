#include "study/fit/accuracy.h"

#include "analyze/stats/agreement.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "study/source/model_file.h"
#include "study/source/predictions.h"
#include "study/stored/category_choice.h"
#include "study/stored/panel.h"
#include "study/stored/revision.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { PREDICTED, COMPLEXITY, AGENTS, PREDICTORS };

/* The figures in a row of the table, after its counts. */
enum {
    SPEARMAN,
    CAUGHT = SPEARMAN + PREDICTORS,
    CAUGHT_BY_QUARTER = CAUGHT + PREDICTORS,
    ERROR,
    WITHIN, /* for the predictors before AGENTS */
    FIGURES = WITHIN + AGENTS
};

#define TENTH "caught by a tenth"
#define EQUAL "equal agents"

static const ss_column columns[] = {
    {.name = "category"},
    {.name = "scenarios", .type = SS_COLUMN_INTEGER},
    {.name = "unlike", .type = SS_COLUMN_INTEGER, .data_only = true},
    {"spearman_predicted", SS_COLUMN_REAL, .decimals = 2, .heading = "model", .group = "Spearman"},
    {"spearman_complexity", SS_COLUMN_REAL, .decimals = 2, .heading = "score", .group = "Spearman"},
    {"spearman_agents", SS_COLUMN_REAL, .decimals = 2, .heading = "agents", .group = "Spearman"},
    {"caught_predicted", SS_COLUMN_REAL, .percent = true, .heading = "model", .group = TENTH},
    {"caught_complexity", SS_COLUMN_REAL, .percent = true, .heading = "score", .group = TENTH},
    {"caught_agents", SS_COLUMN_REAL, .percent = true, .heading = "agents", .group = TENTH},
    {"caught_by_quarter", SS_COLUMN_REAL, .percent = true, .heading = "model",
     .group = "a quarter"},
    {.name = "error", .type = SS_COLUMN_REAL, .decimals = 3},
    {"within_predicted", SS_COLUMN_REAL, .decimals = 2, .heading = "model", .group = EQUAL},
    {"within_complexity", SS_COLUMN_REAL, .decimals = 2, .heading = "score", .group = EQUAL},
};

static ss_status choose_categories(ss_accuracy_job *job, ss_error *err)
{
    size_t count = ss_study_category_count(job->study);
    bool *chosen = NULL;
    if (!(job->categories = calloc(count, sizeof(const char *))))
        return ss_fail_memory(err);
    SS_TRY(ss_choose_categories(job->study, job->options.categories, &chosen, err));
    for (size_t i = 0; i < count; i++)
        if (chosen[i])
            job->categories[job->category_count++] = ss_study_category(job->study, i);
    free(chosen);
    return job->category_count > 0 ? SS_OK : ss_fail(err, SS_EUSAGE, "no category is named");
}

static ss_status choose_panel(ss_accuracy_job *job, ss_error *err)
{
    const char *asked = job->options.algorithms;
    ss_panel panel = {0};
    for (size_t i = 0; i < job->category_count; i++) {
        const char *category = job->categories[i], *list = job->panel ? job->panel : asked;
        if (ss_study_algorithm_count(job->study, category) == 0)
            return ss_fail(err, SS_EINPUT, "%s: %s has no results; run 'steerspace simulate' first",
                           ss_study_path(job->study), category);
        if (list)
            SS_TRY(ss_panel_parse(job->study, category, list, &panel, err));
        else if (!ss_panel_pick(job->study, category, SS_DEFAULT_PANEL, &panel))
            panel = ss_panel_of_all(job->study, category);
        if (!job->panel && !(job->panel = ss_panel_text(&panel)))
            return ss_fail_memory(err);
    }
    return SS_OK;
}

ss_status ss_accuracy_job_open(ss_accuracy_job *job, const char *path,
                               const ss_prediction_options *options, const ss_observer *observer,
                               ss_error *err)
{
    *job = (ss_accuracy_job){.options = ss_prediction_defaults(), .observer = observer};
    SS_TAKE_RELEASED_OPTIONS(job->options, seed, options);
    SS_TRY(ss_threads_begin(&job->options.threads, err));
    SS_TRY(ss_source_open(path, observer, &job->source, err));
    if (!(job->study = ss_source_study(job->source)))
        return ss_fail(err, SS_EINPUT,
                       "%s is a scenario file, not a simulated study; 'steerspace import' and "
                       "'steerspace simulate' make one",
                       path);
    SS_TRY(ss_revisions_warn(job->study, observer, err));
    SS_TRY(choose_categories(job, err));
    return choose_panel(job, err);
}

void ss_accuracy_job_close(ss_accuracy_job *job)
{
    free(job->panel);
    free(job->categories);
    ss_source_close(job->source);
}

ss_status ss_accuracy_job_losses(const ss_accuracy_job *job, const char *category, double **losses,
                                 ss_error *err)
{
    ss_panel panel = {0};
    SS_TRY(ss_panel_parse(job->study, category, job->panel, &panel, err));
    SS_TRY(ss_panel_read(job->study, category, &panel, SS_RESULT_QUALITY, losses, err));
    for (size_t i = 0, count = ss_study_scenario_count(job->study, category); i < count; i++)
        (*losses)[i] = 1 - (*losses)[i];
    return SS_OK;
}

bool ss_is_held_out(size_t row, double share)
{
    return floor((double)(row + 1) * share) > floor((double)row * share);
}

/* One category's data. The held-out rows are moved to the front of each array as they are read. */
typedef struct sample {
    double *losses, *predictors[PREDICTORS]; /* COMPLEXITY is NULL if the category is not rated */
    size_t count, unlike;
} sample;

static ss_status add_block(const ss_accuracy_job *job, const ss_model *model, double share,
                           const ss_source_block *whole, sample *s, ss_error *err)
{
    enum { AT_ONCE = 256 };
    for (size_t next = 0; next < whole->count;) {
        ss_scenario *scenarios[AT_ONCE];
        size_t rows[AT_ONCE];
        ss_prediction predictions[AT_ONCE];
        ss_source_block block = {whole->category, scenarios, rows, 0};
        for (; next < whole->count && block.count < AT_ONCE; next++) {
            scenarios[block.count] = whole->scenarios[next];
            rows[block.count] = whole->rows[next];
            block.count += ss_is_held_out(whole->rows[next], share);
        }
        if (block.count > 0)
            SS_TRY(ss_predict_block(job->source, &block, model, job->options.threads, predictions,
                                    err));
        for (size_t i = 0; i < block.count; i++, s->count++) {
            s->losses[s->count] = s->losses[rows[i]];
            s->predictors[PREDICTED][s->count] = predictions[i].value;
            s->predictors[AGENTS][s->count] = (double)scenarios[i]->agent_count;
            if (s->predictors[COMPLEXITY])
                s->predictors[COMPLEXITY][s->count] = s->predictors[COMPLEXITY][rows[i]];
            s->unlike += predictions[i].is_unlike;
        }
    }
    return SS_OK;
}

static ss_status read_sample(const ss_accuracy_job *job, size_t place, const ss_model *model,
                             double share, sample *s, ss_error *err)
{
    const char *category = job->categories[place];
    size_t rows = ss_study_scenario_count(job->study, category);
    SS_TRY(ss_accuracy_job_losses(job, category, &s->losses, err));
    if (ss_study_has(job->study, category, "complexity/score"))
        SS_TRY(ss_study_read_column(job->study, category, "complexity/score", 0,
                                    &s->predictors[COMPLEXITY], err));
    s->predictors[PREDICTED] = calloc(rows + 1, sizeof(double));
    s->predictors[AGENTS] = calloc(rows + 1, sizeof(double));
    if (!s->predictors[PREDICTED] || !s->predictors[AGENTS])
        return ss_fail_memory(err);
    SS_TRY(ss_source_select(job->source, category, err));
    for (;;) {
        ss_source_block block;
        SS_TRY(ss_progress(job->observer, "testing", place, job->category_count, err));
        SS_TRY(ss_source_next(job->source, &block, err));
        if (block.count == 0)
            return SS_OK;
        SS_TRY(add_block(job, model, share, &block, s, err));
    }
}

static ss_status compute_figures(const sample *s, double figures[FIGURES], ss_error *err)
{
    for (size_t g = 0; g < PREDICTORS; g++) {
        const double *guess = s->predictors[g];
        size_t count = guess ? s->count : 0;
        ss_agreement agreement;
        SS_TRY(ss_agreement_find(guess, s->losses, count, &agreement, err));
        if (g != AGENTS)
            SS_TRY(ss_spearman_within(guess, s->losses, s->predictors[AGENTS], count,
                                      &figures[WITHIN + g], err));
        figures[SPEARMAN + g] = agreement.spearman;
        figures[CAUGHT + g] = agreement.caught_by_tenth;
        if (g == PREDICTED)
            figures[CAUGHT_BY_QUARTER] = agreement.caught_by_quarter;
    }
    double errors = 0;
    for (size_t i = 0; i < s->count; i++)
        errors += fabs(s->predictors[PREDICTED][i] - s->losses[i]);
    figures[ERROR] = s->count > 0 ? errors / (double)s->count : NAN;
    return SS_OK;
}

static ss_status add_category(const ss_accuracy_job *job, size_t place, const ss_model *model,
                              double share, double figures[FIGURES], ss_table *table, ss_error *err)
{
    const char *category = job->categories[place];
    sample s = {0};
    ss_status status = read_sample(job, place, model, share, &s, err);
    if (status == SS_OK)
        status = compute_figures(&s, figures, err);
    ss_table_put_text(table, category);
    ss_table_put_integer(table, (int64_t)s.count);
    ss_table_put_integer(table, (int64_t)s.unlike);
    for (size_t f = 0; f < FIGURES; f++)
        ss_table_put_real(table, figures[f]);
    if (s.unlike > 0)
        ss_table_add_note(table, "In %s, %zu of %zu are unlike the model's training data.",
                          category, s.unlike, s.count);
    if (!s.predictors[COMPLEXITY])
        ss_table_add_note(table, "'steerspace complexity' would fill in the missing scores.");
    const char *fitted = model ? model->panel : ss_predicted_panel(job->study, category);
    if (strcmp(fitted, job->panel) != 0)
        ss_table_add_note(table, "The model was fitted to %s.", fitted);
    free(s.losses);
    for (size_t g = 0; g < PREDICTORS; g++)
        free(s.predictors[g]);
    return status;
}

/* `figures` has a row for each category, followed by scratch space of the same size. */
static void put_medians(ss_table *table, double *figures, size_t categories)
{
    ss_table_put_text(table, "(median)");
    ss_table_put_empty(table);
    ss_table_put_empty(table);
    double *known = figures + categories * FIGURES;
    for (size_t f = 0; f < FIGURES; f++) {
        size_t count = 0;
        for (size_t i = 0; i < categories; i++)
            if (!isnan(figures[i * FIGURES + f]))
                known[count++] = figures[i * FIGURES + f];
        ss_table_put_real(table, count > 0 ? gsl_stats_median(known, 1, count) : NAN);
    }
}

ss_status ss_accuracy_job_table(const ss_accuracy_job *job, const ss_model *model, double share,
                                ss_table **table, ss_error *err)
{
    size_t count = job->category_count;
    double *figures = calloc(count * FIGURES, 2 * sizeof *figures);
    if (!figures)
        return ss_fail_memory(err);
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_table_set_title(made, "Against 1 - the quality of %s%s", job->panel,
                       share < 1 ? ", on held-out scenarios" : "");
    ss_table_add_note(made, "'score' is SteerPlex's, and 'agents' their number. 'error' is the "
                            "model's mean absolute error.");
    ss_table_add_note(made, "'caught' is the share of the hardest tenth among the tenth, or the "
                            "quarter, that is rated hardest.");
    ss_table_add_note(made, "'" EQUAL "' is Spearman among scenarios with the same number of "
                            "agents.");
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < count; i++)
        status = add_category(job, i, model, share, figures + i * FIGURES, made, err);
    if (status == SS_OK && count > 1)
        put_medians(made, figures, count);
    free(figures);
    return ss_table_finish(made, status, table, err);
}

static ss_status measure(const ss_accuracy_job *job, ss_table **table, ss_error *err)
{
    bool stored = !job->options.model;
    for (size_t i = 0; i < job->category_count; i++)
        stored &= ss_is_predicted(job->study, job->categories[i], NULL);
    ss_model *model = NULL;
    SS_TRY(stored ? ss_predictions_warn_outdated(job->study, job->observer, err)
                  : ss_model_read(job->options.model, &model, err));
    ss_status status = ss_accuracy_job_table(job, model, 1, table, err);
    free(model);
    return status;
}

ss_status ss_accuracy(const char *study, const ss_prediction_options *options,
                      const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(study);
    ss_accuracy_job job;
    ss_status status = ss_accuracy_job_open(&job, study, options, observer, err);
    if (status == SS_OK)
        status = measure(&job, table, err);
    ss_accuracy_job_close(&job);
    return status;
}
