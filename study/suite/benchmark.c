#include "study/suite/benchmark.h"

#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "io/study/rows/scenarios.h"
#include "study/source/scenario_folder.h"
#include "study/source/trajectory_input.h"
#include "study/suite/tables.h"

const char *const ss_suite_row_kinds[] = {"case", "agent", "group", "suite", NULL};
static ss_table *(*const tabulators[])(const ss_suite_run *) = {
    ss_suite_run_case_table, ss_suite_run_agent_table, ss_suite_run_group_table,
    ss_suite_run_suite_table};

typedef struct suite_job {
    ss_suite_options options;
    const ss_observer *observer;
    const char *const *folders;
    size_t folder_count;
    ss_suite suite;
    ss_algorithm_list algorithms;
    ss_suite_run run;
    ss_scenario_list cases; /* those to be written */
} suite_job;

static ss_status run_cases(suite_job *job, ss_table **table, ss_table **totals, ss_error *err)
{
    const ss_suite_options *options = &job->options;
    size_t by = 0;
    while (options->by && strcasecmp(options->by, ss_suite_row_kinds[by]) != 0)
        if (++by == SS_COUNT(tabulators))
            return ss_fail_unknown(err, SS_EUSAGE, "kind of row", options->by, ss_suite_row_kinds,
                                   by);
    ss_suite_run *run = &job->run;
    *run = (ss_suite_run){.suite = &job->suite, .threads = options->threads};
    ss_trajectory_input input = {.fps = options->fps,
                                 .unit = options->unit,
                                 .columns = options->columns,
                                 .run = options->run};
    SS_TRY(ss_trajectory_input_parse(input, job->observer, &run->reading, err));
    if (options->algorithms || job->folder_count == 0)
        SS_TRY(
            ss_algorithms_parse(options->algorithms ? options->algorithms : SS_DEFAULT_ALGORITHMS,
                                &job->algorithms, err));
    for (size_t i = 0; i < job->algorithms.count; i++)
        SS_TRY(ss_suite_run_add_algorithm(run, job->algorithms.items[i], err));
    for (size_t i = 0; i < job->folder_count; i++)
        SS_TRY(ss_suite_run_add_folder(run, job->folders[i], err));
    SS_TRY(ss_suite_run_cases(run, err));
    if (options->by || !options->overview)
        return ss_table_finish(tabulators[by](run), SS_OK, table, err);
    SS_TRY(ss_table_finish(ss_suite_run_overview_table(run), SS_OK, table, err));
    return ss_table_finish(ss_suite_run_suite_table(run), SS_OK, totals, err);
}

static ss_status write_folder(const suite_job *job, ss_scenario_folder *folder, ss_error *err)
{
    ss_status status =
        ss_folder_open(&folder->output, job->options.output, job->options.force, err);
    for (size_t i = 0; i < job->cases.count && status == SS_OK; i++) {
        const ss_scenario *scenario = job->cases.items[i];
        status =
            ss_scenario_folder_add(folder, scenario, NULL, scenario->source, scenario->source, err);
    }
    return ss_scenario_folder_finish(folder, status, job->observer, err);
}

static ss_status write_study(const suite_job *job, ss_error *err)
{
    const ss_suite_options *options = &job->options;
    const char *category = job->suite.name.text;
    ss_study *study = NULL;
    SS_TRY(ss_study_create(options->output, options->force, options->threads, &study, err));
    ss_status status = ss_study_add_category(study, category, err);
    if (status == SS_OK)
        status = ss_study_set_text(study, category, NULL, "version", ss_version(), err);
    if (status == SS_OK)
        status =
            ss_study_append_scenarios(study, category, job->cases.items, job->cases.count, err);
    return ss_study_close(study, status, err);
}

static ss_status write_cases(suite_job *job, ss_error *err)
{
    ss_scenario_folder folder = {0};
    if (job->options.format)
        SS_TRY(ss_scenario_format_find(job->options.format, &folder.format, err));
    for (size_t i = 0; i < job->suite.case_count; i++) {
        ss_scenario *scenario = NULL;
        if (job->suite.cases[i].chosen) {
            SS_TRY(ss_suite_lay_out(&job->suite, i, &scenario, err));
            SS_TRY(ss_scenario_list_add(&job->cases, scenario, err));
        }
        SS_TRY(ss_progress(job->observer, "laying out", i + 1, job->suite.case_count, err));
    }
    return folder.format ? write_folder(job, &folder, err) : write_study(job, err);
}

static ss_status use_suite(suite_job *job, ss_table **table, ss_table **totals, ss_error *err)
{
    const ss_suite_options *options = &job->options;
    bool runs = job->folder_count || options->algorithms || options->by;
    if (runs + options->list + options->text + (options->output != NULL) > 1)
        return ss_fail(err, SS_EUSAGE,
                       "--list, --print and -o run nothing, so each goes without the others, -a, "
                       "--by and RUNS");
    if (options->format && !options->output)
        return ss_fail(err, SS_EUSAGE, "--format goes with -o; the table takes --csv or --json");
    SS_TRY(ss_suite_read(options->file, &job->suite, err));
    if (options->cases)
        SS_TRY(ss_suite_choose(&job->suite, options->cases, err));
    if (options->text) {
        ss_table *text = ss_table_create(&(ss_column){.name = "text"}, 1);
        ss_table_put_text(text, job->suite.text);
        return ss_table_finish(text, SS_OK, table, err);
    }
    if (options->list)
        return ss_table_finish(ss_suite_list_table(&job->suite), SS_OK, table, err);
    return options->output ? write_cases(job, err) : run_cases(job, table, totals, err);
}

ss_status ss_benchmark(const char *const *folders, size_t folder_count,
                       const ss_suite_options *given, const ss_observer *observer, ss_table **table,
                       ss_table **totals, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED_OUTPUT(totals);
    SS_NEED_TEXTS(folders, folder_count);
    suite_job job = {.options = ss_suite_defaults(),
                     .observer = observer,
                     .folders = folders,
                     .folder_count = folder_count};
    SS_TAKE_OPTIONS(job.options, given);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    ss_status status = use_suite(&job, table, totals, err);
    ss_suite_run_free(&job.run);
    ss_algorithms_free(&job.algorithms);
    ss_scenario_list_free(&job.cases);
    ss_suite_free(&job.suite);
    return status;
}
