/* The `report` command: a study's web page, and its figures and tables for a paper. */
#include "core/base/arguments.h"
#include "core/base/limits.h"
#include "report/counts.h"
#include "report/page/featured.h"
#include "report/page/heat.h"
#include "report/page/page.h"
#include "report/page/page_tables.h"
#include "report/page/replays.h"
#include "report/page/standings.h"
#include "report/paper/paper.h"
#include "study/robots/results.h"
#include "study/runs/keeper.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/leaderboard.h"
#include "study/tables/selection_bias.h"

#include <steerspace/share.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    REPLAY_BYTES = 50000000, /* of one study's replays; a browser opens a larger page slowly */
    FEWEST_REPLAYS = 3       /* in a category */
};

typedef struct report_job {
    const char *path;
    ss_report_options options;
    const ss_observer *observer;
    ss_study *study, *hard_set; /* the second is NULL unless one is added */
    ss_rules *rules;
    ss_output_folder folder;
    ss_table *held_out, *stability, *leaderboard, *files;
    ss_trouble *troubles; /* for each of the study's categories */
    size_t replays;
} report_job;

/* All of a hard set is replayed, and otherwise the failure set, or as many where there is none. */
static ss_replay_options replay_options(const report_job *job, ss_study *study,
                                        const char *category)
{
    size_t usual =
        ss_has_witnesses(study, category)
            ? SIZE_MAX
            : (ss_study_population(study, category) * ss_set_percents[SS_SET_FAILURE] + 99) / 100;
    ss_kept_robot robot; /* With no sets, its failures are listed first. */
    if (usual < SS_KEPT_WORST && !ss_has_sets(study, category) &&
        ss_kept_robot_at(study, category, 0, &robot))
        usual = SS_KEPT_WORST;
    bool is_given = job->options.replays >= 0;
    return (ss_replay_options){.prefix = study == job->hard_set ? "hard/" : "",
                               .hardest = is_given                 ? (size_t)job->options.replays
                                          : usual > FEWEST_REPLAYS ? usual
                                                                   : FEWEST_REPLAYS,
                               .bytes = is_given ? SIZE_MAX
                                                 : REPLAY_BYTES / ss_study_category_count(study),
                               .threads = job->options.threads,
                               .rules = job->rules,
                               .observer = job->observer};
}

/* Runs a category on a floor plan again, with the built-in algorithms that it has results of. */
static ss_status add_heat(report_job *job, size_t place, ss_error *err)
{
    const char *category = ss_study_category(job->study, place);
    if (!ss_is_on_floor_plan(job->study, category) ||
        ss_study_scenario_count(job->study, category) == 0)
        return SS_OK;
    const ss_trouble_options options = {category, .takes_stored = true,
                                        .threads = job->options.threads, .observer = job->observer};
    ss_trouble *trouble = &job->troubles[place];
    SS_TRY(ss_trouble_find(job->study, &options, trouble, err));
    return trouble->algorithms.count > 0 ? ss_page_add_heat(job->folder.file, place, trouble, err)
                                         : SS_OK;
}

static ss_status add_category(report_job *job, ss_study *study, size_t place, ss_error *err)
{
    const char *category = ss_study_category(study, place);
    ss_replay_options options = replay_options(job, study, category);
    if (study == job->study && job->troubles[place].algorithms.count > 0)
        options.trouble = &job->troubles[place];
    ss_table *tables[SS_PAGE_TABLE_COUNT];
    ss_status status = ss_page_tables_make(study, category, tables, err);
    for (size_t part = 0; status == SS_OK && part < SS_PAGE_TABLE_COUNT; part++) {
        ss_name name;
        snprintf(name.text, sizeof name.text, "%s%zu/%s", options.prefix, place,
                 ss_page_tables_names[part]);
        status = ss_page_add_table(job->folder.file, name.text, tables[part], err);
    }
    const char *algorithm;
    for (size_t i = 0; (algorithm = ss_study_result(study, category, i)); i++)
        if (!ss_revision_differs(study, category, algorithm))
            ss_stored_algorithm_add(study, category, algorithm, &options.algorithms);
    ss_stored_robots_add(study, category, &options.algorithms);
    if (status == SS_OK)
        status = ss_page_add_replays(job->folder.file, study, place, tables[SS_PAGE_HARDEST],
                                     &options, &job->replays, err);
    ss_algorithms_free(&options.algorithms);
    for (size_t part = 0; part < SS_PAGE_TABLE_COUNT; part++)
        ss_table_free(tables[part]);
    return status;
}

static ss_status add_revision_notes(report_job *job, ss_error *err)
{
    SS_TRY(ss_revisions_warn(job->study, job->observer, err));
    ss_table *table = ss_table_create(&(ss_column){.name = "text"}, 1);
    ss_revisions_note(job->study, table);
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    const char *notes = ss_table_notes(table);
    if (notes && *notes)
        ss_table_put_text(table, notes);
    return ss_page_take_table(job->folder.file, "revisions", table, err);
}

static ss_status begin_page(report_job *job, ss_error *err)
{
    SS_TRY(ss_folder_begin_file(&job->folder, NULL, "index.html", err));
    FILE *page = job->folder.file;
    ss_page_subject subject = {job->path, .is_study = true, .rules = job->rules};
    SS_TRY(ss_page_begin(page, &subject, err));
    size_t count = ss_study_category_count(job->study);
    if (!(job->troubles = calloc(count + 1, sizeof *job->troubles)))
        return ss_fail_memory(err);
    for (size_t place = 0; place < count; place++) {
        SS_TRY(add_heat(job, place, err));
        SS_TRY(add_category(job, job->study, place, err));
    }
    ss_table *leaders = NULL;
    SS_TRY(ss_page_tables_leaders(job->study, &leaders, err));
    ss_status status = ss_page_add_table(page, "leaders", leaders, err);
    ss_table_free(leaders);
    return status;
}

static ss_status add_selection_bias(report_job *job, ss_error *err)
{
    if (!ss_table_kind_applies(&ss_held_out_table, job->study))
        return SS_OK;
    const ss_observer *observer = job->observer;
    SS_TRY(ss_table_kind_make(&ss_held_out_table, job->study, NULL, observer, &job->held_out, err));
    SS_TRY(ss_page_add_table(job->folder.file, "held-out", job->held_out, err));
    SS_TRY(
        ss_table_kind_make(&ss_stability_table, job->study, NULL, observer, &job->stability, err));
    return ss_page_add_table(job->folder.file, "stability", job->stability, err);
}

static ss_status open_hard_set(report_job *job, ss_error *err)
{
    const char *path = job->options.hard_set;
    if (!path)
        return SS_OK;
    if (ss_is_hard_set(job->study))
        return ss_fail(err, SS_EUSAGE, "%s is a hard set itself, and a report has one leaderboard",
                       job->path);
    SS_TRY(ss_study_open(path, &job->hard_set, err));
    if (!ss_is_hard_set(job->hard_set))
        return ss_fail(err, SS_EINPUT, "%s is not a hard set; 'steerspace curate' makes one", path);
    return ss_revisions_warn(job->hard_set, job->observer, err);
}

static ss_status add_hard_set(report_job *job, ss_error *err)
{
    for (size_t place = 0; place < ss_study_category_count(job->hard_set); place++)
        SS_TRY(add_category(job, job->hard_set, place, err));
    ss_table *about = ss_table_create(&(ss_column){.name = "file"}, 1);
    ss_table_put_text(about, basename(job->options.hard_set));
    return ss_page_take_table(job->folder.file, "hard/about", about, err);
}

static ss_status add_leaderboard(report_job *job, ss_error *err)
{
    ss_study *study = job->hard_set ? job->hard_set : job->study;
    if (!ss_is_hard_set(study) && !ss_has_clean_results(study))
        return SS_OK;
    SS_TRY(ss_table_kind_make(&ss_leaderboard_table, study, NULL, job->observer, &job->leaderboard,
                              err));
    SS_TRY(ss_page_add_table(job->folder.file, "leaderboard", job->leaderboard, err));
    if (job->options.replays != 0)
        SS_TRY(ss_page_add_featured(job->folder.file, study, job->leaderboard, job->rules, err));
    return job->hard_set ? add_hard_set(job, err) : SS_OK;
}

/* Those of the added hard set, if it has any, or else the study's own. */
static ss_status add_robots(report_job *job, ss_error *err)
{
    bool of_added = job->hard_set && ss_has_robots(job->hard_set);
    ss_study *study = of_added ? job->hard_set : job->study;
    if (!ss_has_robots(study))
        return SS_OK;
    ss_table *table = NULL;
    SS_TRY(ss_table_kind_make(&ss_robots_table, study, NULL, job->observer, &table, err));
    return ss_page_take_table(job->folder.file, of_added ? "hard/robots" : "robots", table, err);
}

/* Writes the paper's files, then finishes the page with a list of them. */
static ss_status add_paper(report_job *job, ss_error *err)
{
    const ss_paper_inputs inputs = {job->study,
                                    ss_is_hard_set(job->study) ? job->study : job->hard_set,
                                    {[SS_PAPER_HELD_OUT] = job->held_out,
                                     [SS_PAPER_STABILITY] = job->stability,
                                     [SS_PAPER_LEADERBOARD] = job->leaderboard},
                                    job->troubles};
    SS_TRY(ss_paper_write(&inputs, &job->folder, job->observer, &job->files, err));
    SS_TRY(ss_folder_resume_first_file(&job->folder, err));
    SS_TRY(ss_page_add_table(job->folder.file, "files", job->files, err));
    ss_page_end(job->folder.file);
    return SS_OK;
}

static ss_status write_report(report_job *job, const char *folder, ss_error *err)
{
    const char *path = job->path;
    ss_status status = ss_study_open(path, &job->study, err);
    if (status != SS_OK && access(path, R_OK) == 0 && !ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT,
                       "%s is not a study; 'steerspace view' shows a trajectory or a scenario",
                       path);
    SS_TRY(status);
    SS_TRY(open_hard_set(job, err));
    SS_TRY(ss_rules_default(&job->rules, err));
    SS_TRY(ss_folder_open(&job->folder, folder, job->options.force, err));
    SS_TRY(begin_page(job, err));
    SS_TRY(add_revision_notes(job, err));
    SS_TRY(add_selection_bias(job, err));
    SS_TRY(add_leaderboard(job, err));
    SS_TRY(add_robots(job, err));
    return add_paper(job, err);
}

ss_status ss_report(const char *study, const char *folder, const ss_report_options *options,
                    const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(study);
    SS_NEED(folder);
    report_job job = {.path = study, .options = ss_report_defaults(), .observer = observer};
    SS_TAKE_OPTIONS(job.options, options);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    if (job.options.replays > SS_MAX_REPLAYS)
        return ss_fail(err, SS_EUSAGE, "a category has at most %d replays", SS_MAX_REPLAYS);
    ss_status status = write_report(&job, folder, err);
    for (size_t i = 0; job.troubles && i < ss_study_category_count(job.study); i++)
        ss_trouble_free(&job.troubles[i]);
    free(job.troubles);
    status = ss_study_close(job.hard_set, status, err);
    status = ss_study_close(job.study, status, err);
    status = ss_folder_finish(&job.folder, status, err);
    if (status == SS_OK)
        status =
            ss_table_of_counts((const char *[]){"replays", "paper_files"},
                               (size_t[]){job.replays, ss_table_rows(job.files)}, 2, table, err);
    ss_table_free(job.files);
    ss_table_free(job.leaderboard);
    ss_table_free(job.stability);
    ss_table_free(job.held_out);
    ss_rules_free(job.rules);
    return status;
}
