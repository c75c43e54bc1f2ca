#include "analyze/sets/ranking.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "core/text/table.h"
#include "study/parallel/pipeline.h"
#include "study/source/features.h"
#include "study/source/model_file.h"
#include "study/source/predictions.h"
#include "study/source/rating.h"
#include "study/stored/category_choice.h"
#include "study/stored/revision.h"

#include <steerspace/analysis.h>

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { BY_COMPLEXITY = SS_FEATURE_COUNT, BY_PREDICTED, KEYS };

typedef struct rank_job {
    const char *const *files;
    size_t file_count;
    ss_rank_options options;
    const ss_observer *observer;
    size_t by; /* a feature, BY_COMPLEXITY or BY_PREDICTED */
    ss_rating rating;
    ss_weights weights;
    ss_name weights_of; /* the category whose own weights these are */
    ss_model *model;
    bool takes_stored;     /* use a single study's stored predictions, from any model */
    ss_name panel;         /* whose quality is predicted */
    size_t ranked, unlike; /* scenarios, and those of them unlike the training data */
    bool any_study;
    ss_ranking ranking;
    char **errors; /* [file_count]: the error message, or NULL */
    _Atomic size_t files_done;
    _Atomic unsigned paths_used; /* a bit for each kind */
    pthread_mutex_t opening, merging;
} rank_job;

/* The work on one file. */
typedef struct file_job {
    rank_job *job;
    size_t file, done, unlike;
    ss_source *source;
    ss_ranking ranking;
} file_job;

static ss_status find_key(const char *by, size_t *key, ss_error *err)
{
    const char *names[KEYS] = {[BY_COMPLEXITY] = "complexity", [BY_PREDICTED] = "predicted"};
    memcpy(names, ss_feature_names, sizeof ss_feature_names);
    for (*key = 0; *key < SS_COUNT(names); ++*key)
        if (strcasecmp(names[*key], by ? by : "complexity") == 0)
            return SS_OK;
    return ss_fail_unknown(err, SS_EUSAGE, "column to rank by", by, names, SS_COUNT(names));
}

static ss_status add_entries(file_job *walk, const ss_source_block *block, const double *features,
                             const ss_prediction *predictions, ss_error *err)
{
    const rank_job *job = walk->job;
    for (size_t i = 0; i < block->count; i++, features += SS_FEATURE_COUNT) {
        const ss_scenario *scenario = block->scenarios[i];
        ss_ranked entry = {.file = walk->file,
                           .place = walk->done++,
                           .source = block->category ? scenario->source : NULL,
                           .agents = scenario->agent_count,
                           .obstacles = scenario->map->obstacle_count,
                           .complexity = ss_complexity_score(&job->weights, features),
                           .predicted = predictions[i].value,
                           .is_unlike = predictions[i].is_unlike};
        entry.key = job->by == BY_PREDICTED    ? entry.predicted
                    : job->by == BY_COMPLEXITY ? entry.complexity
                                               : features[job->by];
        walk->unlike += entry.is_unlike;
        if (!ss_ranking_admits(&walk->ranking, entry.key))
            continue;
        ss_name name = ss_source_name(walk->source, block, i);
        entry.name = name.text;
        memcpy(entry.features, features, sizeof entry.features);
        SS_TRY(ss_ranking_add(&walk->ranking, entry, err));
    }
    return SS_OK;
}

static ss_status rank_block(file_job *walk, const ss_source_block *block, ss_error *err)
{
    const rank_job *job = walk->job;
    ss_study *study = ss_source_study(walk->source);
    double *features = calloc(block->count, SS_FEATURE_COUNT * sizeof *features);
    ss_prediction *predictions = calloc(block->count, sizeof *predictions);
    ss_status status = features && predictions ? SS_OK : ss_fail_memory(err);
    bool is_stored = !job->options.paths && ss_is_rated(study, block->category);
    ss_rating rating = job->rating;
    if (status == SS_OK && is_stored)
        status = ss_rating_stored(study, block->category, &rating, err);
    walk->job->paths_used |= 1U << rating.paths;
    if (status == SS_OK)
        status = is_stored
                     ? ss_read_features(study, block, features, err)
                     : ss_compute_features(walk->source, block, job->rating.paths,
                                           job->options.threads, job->observer, features, err);
    bool stored = job->takes_stored || ss_is_predicted(study, block->category, job->model);
    if (status == SS_OK)
        status = ss_predict_block(walk->source, block, stored ? NULL : job->model,
                                  job->options.threads, predictions, err);
    if (status == SS_OK)
        status = add_entries(walk, block, features, predictions, err);
    free(predictions);
    free(features);
    return status;
}

static ss_status rank_selection(file_job *walk, const char *selection, ss_error *err)
{
    const rank_job *job = walk->job;
    SS_TRY(ss_source_select(walk->source, selection, err));
    size_t total = walk->done + ss_source_count(walk->source);
    for (;;) {
        ss_source_block block;
        SS_TRY(ss_source_next(walk->source, &block, err));
        if (block.count == 0)
            return SS_OK;
        SS_TRY(rank_block(walk, &block, err));
        bool alone = job->file_count == 1;
        SS_TRY(ss_progress(job->observer, "ranking", alone ? walk->done : job->files_done,
                           alone ? total : job->file_count, err));
    }
}

/* A category's fitted weights are used only when it is ranked alone. */
static ss_status choose_weights(rank_job *job, ss_study *study, ss_error *err)
{
    const char *listed = job->options.categories;
    if (job->file_count > 1 || job->options.paths)
        return SS_OK;
    for (size_t i = 0, count = ss_study_category_count(study); i < count; i++) {
        const char *category = ss_study_category(study, i);
        if (count == 1 || (listed && strcmp(listed, category) == 0)) {
            snprintf(job->weights_of.text, sizeof job->weights_of.text, "%s", category);
            return ss_stored_weights(study, category, &job->weights, err);
        }
    }
    return SS_OK;
}

/* Predictions of different models are not ranked against each other. */
static void choose_predictions(rank_job *job, ss_study *study, const bool *chosen)
{
    const char *first = NULL;
    if (job->file_count > 1 || job->options.model)
        return;
    for (size_t i = 0; i < ss_study_category_count(study); i++) {
        const char *category = ss_study_category(study, i);
        if (!chosen[i])
            continue;
        first = first ? first : category;
        if (!ss_is_predicted(study, category, NULL) ||
            strcmp(ss_predicted_by(study, category), ss_predicted_by(study, first)) != 0)
            return;
    }
    if ((job->takes_stored = first != NULL))
        snprintf(job->panel.text, sizeof job->panel.text, "%s", ss_predicted_panel(study, first));
}

static ss_status rank_study(file_job *walk, ss_study *study, ss_error *err)
{
    const char *listed = walk->job->options.categories;
    bool *chosen = NULL;
    SS_TRY(choose_weights(walk->job, study, err));
    SS_TRY(ss_choose_categories(study, listed, &chosen, err));
    choose_predictions(walk->job, study, chosen);
    ss_status status = listed ? SS_OK : rank_selection(walk, NULL, err);
    for (size_t i = 0; listed && status == SS_OK && i < ss_study_category_count(study); i++)
        if (chosen[i])
            status = rank_selection(walk, ss_study_category(study, i), err);
    free(chosen);
    return status;
}

/* Adds either all of a file's scenarios to the ranking, or none. */
static ss_status rank_file(rank_job *job, size_t file, ss_error *err)
{
    file_job walk = {.job = job, .file = file, .ranking = {.top = job->options.top}};
    ss_status status = SS_OK;
    pthread_mutex_lock(&job->opening);
    status = ss_source_open_rows(job->files[file], job->options.agents, job->observer, &walk.source,
                                 err);
    pthread_mutex_unlock(&job->opening);
    if (status != SS_OK)
        return status;
    ss_study *study = ss_source_study(walk.source);
    status = study ? rank_study(&walk, study, err) : rank_selection(&walk, NULL, err);
    if (status == SS_OK && study)
        status = ss_revisions_warn(study, job->observer, err);
    if (status == SS_OK && job->takes_stored)
        status = ss_predictions_warn_outdated(study, job->observer, err);
    pthread_mutex_lock(&job->merging);
    if (status == SS_OK) {
        job->any_study |= study != NULL;
        job->ranked += walk.done;
        job->unlike += walk.unlike;
        status = ss_ranking_merge(&job->ranking, &walk.ranking, err);
    }
    pthread_mutex_unlock(&job->merging);
    ss_ranking_free(&walk.ranking);
    ss_source_close(walk.source);
    return status;
}

static ss_status rank_or_keep_error(void *context, size_t file, ss_error *err)
{
    rank_job *job = context;
    if (rank_file(job, file, err) != SS_OK) {
        job->errors[file] = strdup(err->message);
        if (!job->errors[file])
            return ss_fail_memory(err);
    }
    return ss_progress(job->observer, "ranking", ++job->files_done, job->file_count, err);
}

enum { FIGURES = KEYS + 2 }; /* the columns of numbers: two counts, and the keys */

/* The place of a key among the figures, which are in the order of CSV and JSON. */
static size_t place_of_key(size_t key)
{
    return key == BY_COMPLEXITY ? 2 : key == BY_PREDICTED ? FIGURES - 1 : 3 + key;
}

/* Aligned text shows the key of the ranking first, and then the other figures in their order. */
static size_t figure_shown_at(size_t place, size_t by)
{
    return place == 0 ? place_of_key(by) : place - (place <= place_of_key(by));
}

/* The key and all columns after it are `appended`, which gives CSV and JSON their fixed order. */
static void add_columns(ss_table *table, size_t by, bool with_files, bool with_sources)
{
    ss_column figures[FIGURES] = {{.name = "agents", .type = SS_COLUMN_INTEGER},
                                  {.name = "obstacles", .type = SS_COLUMN_INTEGER},
                                  {"complexity", SS_COLUMN_REAL, .decimals = 1},
                                  [FIGURES - 1] = {"predicted", SS_COLUMN_REAL, .decimals = 3}};
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        figures[place_of_key(f)] =
            (ss_column){ss_feature_names[f], SS_COLUMN_REAL, .decimals = f == SS_F_OPEN};
    for (size_t i = place_of_key(by); i < FIGURES; i++)
        figures[i].appended = true;
    ss_table_add_column(table, (ss_column){.name = "scenario"});
    for (size_t i = 0; i < FIGURES; i++)
        ss_table_add_column(table, figures[figure_shown_at(i, by)]);
    ss_table_add_column(table, (ss_column){.name = "unlike",
                                           .type = SS_COLUMN_INTEGER,
                                           .data_only = by != BY_PREDICTED,
                                           .appended = true});
    if (with_sources)
        ss_table_add_column(table, (ss_column){.name = "source", .appended = true});
    if (with_files)
        ss_table_add_column(table, (ss_column){.name = "file", .appended = true});
}

static void put_figures(ss_table *table, const ss_ranked *entry, size_t by)
{
    double figures[FIGURES] = {(double)entry->agents, (double)entry->obstacles, entry->complexity,
                               [FIGURES - 1] = entry->predicted};
    memcpy(&figures[place_of_key(0)], entry->features, sizeof entry->features);
    for (size_t i = 0; i < FIGURES; i++) {
        size_t figure = figure_shown_at(i, by);
        if (figure < place_of_key(BY_COMPLEXITY))
            ss_table_put_integer(table, (int64_t)figures[figure]);
        else
            ss_table_put_real(table, figures[figure]);
    }
}

static ss_table *tabulate(rank_job *job)
{
    ss_ranking_cut(&job->ranking);
    bool with_files = job->any_study && job->file_count > 1, with_sources = false;
    for (size_t i = 0; i < job->ranking.count; i++)
        with_sources |= job->ranking.items[i].source != NULL;
    ss_table *table = ss_table_create(NULL, 0);
    add_columns(table, job->by, with_files, with_sources);
    for (size_t i = 0; i < job->ranking.count; i++) {
        const ss_ranked *entry = &job->ranking.items[i];
        ss_table_put_text(table, entry->name);
        put_figures(table, entry, job->by);
        ss_table_put_integer(table, entry->is_unlike);
        if (with_sources)
            ss_table_put_text(table, entry->source);
        if (with_files)
            ss_table_put_text(table, job->files[entry->file]);
    }
    ss_note_weights(table, &job->weights, job->weights_of.text);
    if (job->paths_used == (1U << SS_PATHS_EXACT | 1U << SS_PATHS_GRID))
        ss_table_add_note(table, "Some features were stored along grid paths, and others follow "
                                 "exact ones; --paths rates all alike.");
    ss_table_add_note(table, "'predicted' estimates 1 - the quality of %s.", job->panel.text);
    if (job->by == BY_PREDICTED) {
        ss_table_add_note(
            table, "'unlike' is 1 where the model was trained on nothing like the scenario.");
        ss_warn_unlike(job->observer, job->file_count > 1 ? "these files" : job->files[0],
                       job->unlike, job->ranked);
    } else if (job->unlike > 0) {
        ss_table_add_note(table,
                          "It is unsure for %zu of %zu, which are unlike its training data; --by "
                          "predicted marks them.",
                          job->unlike, job->ranked);
    }
    return table;
}

static ss_status rank_several(rank_job *job, ss_table **table, ss_error *err)
{
    job->errors = calloc(job->file_count, sizeof *job->errors);
    if (!job->errors)
        return ss_fail_memory(err);
    ss_status status =
        ss_for_each(job->file_count, job->options.threads, rank_or_keep_error, job, err);
    size_t refused = 0;
    for (size_t file = 0; file < job->file_count; file++) {
        if (job->errors[file] && status == SS_OK)
            ss_warn(job->observer, "%s", job->errors[file]);
        refused += job->errors[file] != NULL;
        free(job->errors[file]);
    }
    free(job->errors);
    if (status == SS_OK && refused < job->file_count)
        status = ss_table_finish(tabulate(job), SS_OK, table, err);
    if (status == SS_OK && refused > 0)
        return ss_fail(err, SS_EINPUT, "%zu of %zu files could not be ranked", refused,
                       job->file_count);
    return status;
}

static ss_status rank_one(rank_job *job, ss_table **table, ss_error *err)
{
    SS_TRY(rank_file(job, 0, err));
    return ss_table_finish(tabulate(job), SS_OK, table, err);
}

ss_status ss_rank(const char *const *files, size_t file_count, const ss_rank_options *options,
                  const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED_TEXTS(files, file_count);
    rank_job job = {.files = files,
                    .file_count = file_count,
                    .options = ss_rank_defaults(),
                    .observer = observer,
                    .weights = ss_weights_paper(),
                    .opening = PTHREAD_MUTEX_INITIALIZER,
                    .merging = PTHREAD_MUTEX_INITIALIZER};
    SS_TAKE_RELEASED_OPTIONS(job.options, model, options);
    job.ranking.top = job.options.top;
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    if (file_count == 0)
        return ss_fail(err, SS_EUSAGE, "there are no files to rank");
    SS_TRY(find_key(job.options.by, &job.by, err));
    SS_TRY(ss_rating_parse(job.options.paths, NULL, &job.rating, err));
    SS_TRY(ss_model_read(job.options.model, &job.model, err));
    snprintf(job.panel.text, sizeof job.panel.text, "%s", job.model->panel);
    ss_status status =
        file_count == 1 ? rank_one(&job, table, err) : rank_several(&job, table, err);
    ss_ranking_free(&job.ranking);
    free(job.model);
    return status;
}
