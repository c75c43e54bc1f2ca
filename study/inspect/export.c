#include "study/inspect/export.h"

#include "io/file/output_folder.h"
#include "io/scenario/steersuite/steersuite.h"
#include "io/study/rows/scenarios.h"
#include "study/inspect/flat_table.h"

typedef struct exporter {
    const ss_export_options *options;
    ss_output_folder folder;
    size_t too_large; /* scenarios that reach beyond SteerSuite's ground */
} exporter;

static bool fits_steersuite(const ss_scenario *scenario)
{
    const ss_box world = SS_STEERSUITE_WORLD, bounds = ss_scenario_bounds(scenario);
    return bounds.xmin >= world.xmin && bounds.ymin >= world.ymin && bounds.xmax <= world.xmax &&
           bounds.ymax <= world.ymax;
}

static ss_status write_scenario(exporter *job, const ss_scenario *scenario, const char *subfolder,
                                const char *stem, const char *name, ss_error *err)
{
    const ss_scenario_format *format = job->options->format;
    ss_name file;
    snprintf(file.text, sizeof file.text, "%s%s", stem, format->extension);
    SS_TRY(ss_folder_begin_file(&job->folder, subfolder, file.text, err));
    format->write(job->folder.file, scenario, name);
    job->too_large += format->write == ss_steersuite_write && !fits_steersuite(scenario);
    return SS_OK;
}

static ss_status finish(exporter *job, ss_status status, ss_error *err)
{
    SS_TRY(ss_folder_finish(&job->folder, status, err));
    if (job->too_large)
        ss_warn(
            job->options->observer,
            "SteerSuite simulates only to %.0f m from the origin; %zu of the scenarios go further",
            SS_STEERSUITE_WORLD.xmax, job->too_large);
    return SS_OK;
}

static ss_status write_selection(exporter *job, ss_source *source, ss_error *err)
{
    for (size_t done = 0;;) {
        ss_source_block block;
        SS_TRY(ss_source_next(source, &block, err));
        if (block.count == 0)
            return SS_OK;
        for (size_t i = 0; i < block.count; i++) {
            char index[24];
            snprintf(index, sizeof index, "%lld", (long long)block.scenarios[i]->index);
            ss_name name = ss_source_name(source, &block, i);
            SS_TRY(write_scenario(job, block.scenarios[i], block.category, index,
                                  block.category ? name.text : block.scenarios[i]->source, err));
            SS_TRY(ss_progress(job->options->observer, "exporting", ++done, ss_source_count(source),
                               err));
        }
    }
}

static ss_status write_source(exporter *job, ss_source *source, const char *selection,
                              bool with_table, ss_error *err)
{
    const ss_export_options *options = job->options;
    SS_TRY(ss_source_select(source, selection, err));
    SS_TRY(ss_folder_open(&job->folder, options->path, options->force, err));
    if (options->format)
        SS_TRY(write_selection(job, source, err));
    if (!with_table)
        return SS_OK;
    SS_TRY(ss_source_select(source, selection, err));
    SS_TRY(ss_folder_begin_file(&job->folder, NULL, SS_FLAT_TABLE_FILE, err));
    return ss_flat_table_write(source, job->folder.file, options->observer, err);
}

ss_status ss_export_source(ss_source *source, const char *selection, bool with_table,
                           const ss_export_options *options, ss_error *err)
{
    exporter job = {.options = options};
    return finish(&job, write_source(&job, source, selection, with_table, err), err);
}

static ss_status write_cases(const ss_scenario_list *cases, const ss_export_options *options,
                             ss_error *err)
{
    exporter job = {.options = options};
    ss_status status = ss_folder_open(&job.folder, options->path, options->force, err);
    for (size_t i = 0; i < cases->count && status == SS_OK; i++) {
        const char *name = cases->items[i]->source;
        status = write_scenario(&job, cases->items[i], NULL, name, name, err);
    }
    return finish(&job, status, err);
}

static ss_status store_cases(const ss_scenario_list *cases, const char *category,
                             const ss_export_options *options, ss_error *err)
{
    ss_study *study = NULL;
    SS_TRY(ss_study_create(options->path, options->force, options->threads, &study, err));
    ss_status status = ss_study_add_category(study, category, err);
    if (status == SS_OK)
        status = ss_study_set_text(study, category, NULL, "version", ss_version(), err);
    if (status == SS_OK)
        status = ss_study_append_scenarios(study, category, cases->items, cases->count, err);
    return ss_study_close(study, status, err);
}

static ss_status lay_out_cases(const ss_suite *suite, const ss_observer *observer,
                               ss_scenario_list *cases, ss_error *err)
{
    for (size_t i = 0; i < suite->case_count; i++) {
        ss_scenario *scenario = NULL;
        if (suite->cases[i].chosen) {
            SS_TRY(ss_suite_lay_out(suite, i, &scenario, err));
            SS_TRY(ss_scenario_list_add(cases, scenario, err));
        }
        SS_TRY(ss_progress(observer, "laying out", i + 1, suite->case_count, err));
    }
    return SS_OK;
}

ss_status ss_export_suite(const ss_suite *suite, const ss_export_options *options, ss_error *err)
{
    ss_scenario_list cases = {0};
    ss_status status = lay_out_cases(suite, options->observer, &cases, err);
    if (status == SS_OK)
        status = options->format ? write_cases(&cases, options, err)
                                 : store_cases(&cases, suite->name.text, options, err);
    ss_scenario_list_free(&cases);
    return status;
}
