/* Fitting a model to a study's results. */
#include "complexity/model/fit.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "io/file/extension.h"
#include "io/file/output.h"
#include "study/fit/accuracy.h"
#include "study/parallel/pipeline.h"
#include "study/source/model_file.h"
#include "study/stored/copy.h"

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES ((size_t)2 << 30) /* of traits, shared equally among the categories */

enum { LEAST_SCENARIOS = 50, MOST_EPOCHS = 100000 };

typedef struct training {
    ss_accuracy_job job;
    ss_model *model;
    ss_example *examples;
    size_t count, capacity;
    const ss_source_block *block; /* the block whose traits go into examples[count...] */
} training;

static ss_status compute_traits(void *context, size_t place, ss_error *err)
{
    const training *t = context;
    if (ss_is_held_out(t->block->rows[place], t->job.options.hold_out))
        return SS_OK;
    ss_traits *traits = &t->examples[t->count + place].traits, scratch = {0};
    ss_status status = ss_scenario_plan(t->block->scenarios[place], err);
    if (status == SS_OK)
        status = ss_traits_of(t->block->scenarios[place], &scratch, err);
    if (status == SS_OK && !ss_traits_copy(&scratch, traits))
        status = ss_fail_memory(err);
    ss_traits_free(&scratch);
    return status;
}

/* Held-out scenarios, and those in which no agent walks, have no traits and are dropped. */
static ss_status add_block(training *t, const ss_source_block *block, const double *losses,
                           size_t *bytes, ss_error *err)
{
    if (!SS_RESERVE(t->examples, t->capacity, t->count + block->count))
        return ss_fail_memory(err);
    ss_example *made = memset(t->examples + t->count, 0, block->count * sizeof *made);
    t->block = block;
    ss_status status = ss_for_each(block->count, t->job.options.threads, compute_traits, t, err);
    t->block = NULL;
    for (size_t i = 0; i < block->count; i++) {
        if (made[i].traits.count == 0) {
            ss_traits_free(&made[i].traits);
            continue;
        }
        *bytes += sizeof *made + ss_traits_bytes(&made[i].traits);
        made[i].loss = losses[block->rows[i]];
        t->examples[t->count++] = made[i];
    }
    return status;
}

static ss_status add_scenarios(training *t, size_t place, const double *losses, ss_error *err)
{
    const ss_accuracy_job *job = &t->job;
    SS_TRY(ss_source_select(job->source, job->categories[place], err));
    for (size_t bytes = 0;;) {
        ss_source_block block;
        SS_TRY(ss_progress(job->observer, "describing", place, job->category_count, err));
        SS_TRY(ss_source_next(job->source, &block, err));
        if (block.count == 0)
            return SS_OK;
        if (bytes > MOST_BYTES / job->category_count) {
            ss_warn(job->observer, "to bound the memory, only the first %zu scenarios of %s train",
                    block.rows[0], block.category);
            return SS_OK;
        }
        SS_TRY(add_block(t, &block, losses, &bytes, err));
    }
}

static ss_status add_category(training *t, size_t place, ss_error *err)
{
    size_t first = t->count;
    double *losses = NULL;
    SS_TRY(ss_accuracy_job_losses(&t->job, t->job.categories[place], &losses, err));
    ss_status status = add_scenarios(t, place, losses, err);
    for (size_t i = first; i < t->count; i++)
        losses[i - first] = t->examples[i].loss;
    double spread = t->count > first ? ss_loss_spread(losses, t->count - first) : 0;
    for (size_t i = first; i < t->count; i++)
        t->examples[i].spread = spread;
    free(losses);
    return status;
}

static ss_status check_options(const ss_prediction_options *options, ss_error *err)
{
    if (!(options->hold_out >= 0 && options->hold_out <= 0.5))
        return ss_fail(err, SS_EUSAGE, "the share to hold out must be from 0 to 0.5");
    if (options->epochs < 1 || options->epochs > MOST_EPOCHS)
        return ss_fail(err, SS_EUSAGE, "the epochs must be from 1 to %d", MOST_EPOCHS);
    if (options->fresh && options->model)
        return ss_fail(err, SS_EUSAGE, "a fresh model cannot start from another");
    return SS_OK;
}

static ss_status begin_model(training *t, ss_error *err)
{
    if (!t->job.options.fresh)
        SS_TRY(ss_model_read(t->job.options.model, &t->model, err));
    else if (!(t->model = ss_model_create()))
        return ss_fail_memory(err);
    const size_t room = sizeof t->model->panel;
    if ((size_t)snprintf(t->model->panel, room, "%s", t->job.panel) >= room)
        return ss_fail(err, SS_EUSAGE, "the panel's names take over %zu bytes", room - 1);
    return SS_OK;
}

static ss_status save(const training *t, const char *path, ss_error *err)
{
    ss_output output;
    SS_TRY(ss_output_open(&output, path, t->job.options.force, err));
    ss_model_write(t->model, output.file);
    return ss_output_finish(&output, SS_OK, err);
}

static ss_status train(training *t, const char *path, ss_table **table, ss_error *err)
{
    const ss_accuracy_job *job = &t->job;
    const ss_prediction_options *options = &job->options;
    SS_TRY(check_options(options, err));
    SS_TRY(ss_refuse_same_file(path, ss_study_path(job->study), err));
    SS_TRY(ss_check_extension(path, ".model", "a model in plain text", err));
    SS_TRY(ss_output_check(path, options->force, err));
    SS_TRY(begin_model(t, err));
    for (size_t i = 0; i < job->category_count; i++)
        SS_TRY(add_category(t, i, err));
    if (t->count < LEAST_SCENARIOS)
        return ss_fail(err, SS_EINPUT,
                       "%s: training needs %d scenarios beside those held out, and there are %zu",
                       ss_study_path(job->study), LEAST_SCENARIOS, t->count);
    const ss_fit_plan plan = {options->epochs, options->seed, options->fresh};
    SS_TRY(ss_model_fit(t->model, t->examples, t->count, plan, job->observer, err));
    SS_TRY(ss_accuracy_job_table(job, t->model, options->hold_out, table, err));
    return save(t, path, err);
}

ss_status ss_train(const char *model, const char *study, const ss_prediction_options *options,
                   const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(model);
    SS_NEED(study);
    training t = {0};
    ss_status status = ss_accuracy_job_open(&t.job, study, options, observer, err);
    if (status == SS_OK)
        status = train(&t, model, table, err);
    if (status != SS_OK) {
        ss_table_free(*table);
        *table = NULL;
    }
    for (size_t i = 0; i < t.count; i++)
        ss_traits_free(&t.examples[i].traits);
    free(t.examples);
    free(t.model);
    ss_accuracy_job_close(&t.job);
    return status;
}
