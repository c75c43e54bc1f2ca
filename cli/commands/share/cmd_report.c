#include "cli/command.h"
#include "report/page/page.h"
#include "report/page/page_tables.h"
#include "report/page/replays.h"
#include "report/paper/files.h"
#include "study/stored/rerun.h"
#include "study/tables/selection_bias.h"

#include <string.h>
#include <unistd.h>

enum {
    REPLAY_BYTES = 6500000, /* with the tables, which have limits too, a page stays under 10 MB */
    /* A replay costs far more than a stored run, so their number follows the study's size. */
    SCENARIOS_PER_REPLAY = 500,
    FEWEST_REPLAYS = 3,
    MOST_REPLAYS = 100
};

/* What the command holds while it works. */
typedef struct reporting {
    const ss_call *call;
    ss_study *study;
    ss_rules *rules;
    ss_output_folder folder;
    ss_table *leaders, *held_out, *stability, *files;
    size_t replays;
} reporting;

static ss_replay_options replay_options(const reporting *job, const char *category)
{
    size_t size =
        (size_t)ss_study_get_integer(job->study, category, NULL, "extracted_from",
                                     (int64_t)ss_study_scenario_count(job->study, category));
    double usual = ss_clamp((double)size / SCENARIOS_PER_REPLAY, FEWEST_REPLAYS, MOST_REPLAYS);
    return (ss_replay_options){.hardest = ss_call_whole(job->call, "replays", (uint64_t)usual),
                               .bytes = ss_call_has(job->call, "replays")
                                            ? SIZE_MAX
                                            : REPLAY_BYTES / ss_study_category_count(job->study),
                               .threads = job->call->threads,
                               .rules = job->rules,
                               .observer = job->call->observer};
}

static ss_status add_category(reporting *job, size_t place, ss_error *err)
{
    const char *category = ss_study_category(job->study, place);
    ss_table *tables[SS_PAGE_TABLE_COUNT];
    ss_status status = ss_page_tables_make(job->study, category, tables, err);
    for (size_t part = 0; status == SS_OK && part < SS_PAGE_TABLE_COUNT; part++) {
        ss_name name;
        snprintf(name.text, sizeof name.text, "%zu/%s", place, ss_page_tables_names[part]);
        status = ss_page_add_table(job->folder.file, name.text, tables[part], err);
    }
    ss_replay_options options = replay_options(job, category);
    for (size_t i = 0; i < ss_study_algorithm_count(job->study, category); i++)
        ss_rerun_add(ss_study_algorithm(job->study, category, i), &options.algorithms);
    if (status == SS_OK)
        status = ss_page_add_replays(job->folder.file, job->study, place, tables[SS_PAGE_HARDEST],
                                     &options, &job->replays, err);
    ss_algorithms_free(&options.algorithms);
    for (size_t part = 0; part < SS_PAGE_TABLE_COUNT; part++)
        ss_table_free(tables[part]);
    return status;
}

static ss_status begin_page(reporting *job, ss_error *err)
{
    SS_TRY(ss_folder_begin_file(&job->folder, NULL, "index.html", err));
    FILE *page = job->folder.file;
    ss_page_subject subject = {job->call->operands[0], .is_study = true, .rules = job->rules};
    SS_TRY(ss_page_begin(page, &subject, err));
    for (size_t place = 0; place < ss_study_category_count(job->study); place++)
        SS_TRY(add_category(job, place, err));
    SS_TRY(ss_page_tables_leaders(job->study, &job->leaders, err));
    return ss_page_add_table(page, "leaders", job->leaders, err);
}

static ss_status add_selection_bias(reporting *job, ss_error *err)
{
    if (!ss_table_kind_applies(&ss_held_out_table, job->study))
        return SS_OK;
    const ss_observer *observer = job->call->observer;
    SS_TRY(ss_table_kind_make(&ss_held_out_table, job->study, NULL, observer, &job->held_out, err));
    SS_TRY(ss_page_add_table(job->folder.file, "held-out", job->held_out, err));
    SS_TRY(
        ss_table_kind_make(&ss_stability_table, job->study, NULL, observer, &job->stability, err));
    return ss_page_add_table(job->folder.file, "stability", job->stability, err);
}

/* Puts the paper's files beside the page, and ends that with its links to them. */
static ss_status add_paper(reporting *job, ss_error *err)
{
    SS_TRY(ss_paper_files_write(job->study, job->stability, &job->folder, job->call->observer,
                                &job->files, err));
    SS_TRY(ss_folder_resume_first_file(&job->folder, err));
    SS_TRY(ss_page_add_table(job->folder.file, "files", job->files, err));
    ss_page_end(job->folder.file);
    return SS_OK;
}

static ss_status report(reporting *job, ss_error *err)
{
    const ss_call *call = job->call;
    const char *path = call->operands[0];
    ss_status status = ss_study_open(path, &job->study, err);
    if (status != SS_OK && access(path, R_OK) == 0 && !ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT,
                       "%s is not a study; 'steerspace view' shows a trajectory or a scenario",
                       path);
    SS_TRY(status);
    SS_TRY(ss_rules_default(&job->rules, err));
    SS_TRY(ss_folder_open(&job->folder, ss_call_text(call, "output", NULL), call->force, err));
    SS_TRY(begin_page(job, err));
    SS_TRY(add_selection_bias(job, err));
    return add_paper(job, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    reporting job = {.call = call};
    ss_status status = report(&job, err);
    status = ss_study_close(job.study, status, err);
    status = ss_folder_finish(&job.folder, status, err);
    if (status == SS_OK) {
        const char *folder = ss_call_text(call, "output", NULL);
        ss_call_say(call, "wrote the page, with %zu replays, and %zu files for a paper",
                    job.replays, ss_table_rows(job.files));
        printf("%s%sindex.html\n", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    }
    ss_table_free(job.files);
    ss_table_free(job.stability);
    ss_table_free(job.held_out);
    ss_table_free(job.leaders);
    ss_rules_free(job.rules);
    return status;
}

static const ss_option report_options[] = {
    {"output", "DIR", "the folder to write; it is made if need be", .kind = SS_OPTION_TEXT,
     .letter = 'o', .required = true},
    {"replays", "N",
     "replay each category's N hardest scenarios, whatever the page's size (default: one in 500, "
     "from 3 to 100, while the page stays under 10 MB)",
     .most = 1000, .kind = SS_OPTION_WHOLE},
    {0}};

const ss_command ss_command_report = {
    .name = "report",
    .section = SS_SECTION_SHARE,
    .order = 5,
    .summary = "write a study's web page, and figures and tables for a paper",
    .usage = "STUDY -o DIR",
    .about =
        "DIR/index.html is one file that works offline. It has the findings, each category's "
        "charts and families, replays of the hardest scenarios, and a sketch pad. Its path is "
        "printed.\n"
        "Beside it go figures (PDF, SVG), tables (LaTeX, CSV), a methods paragraph and BibTeX. "
        "A study that lacks stages gets a report of what it has.",
    .example = "steerspace report study.h5 -o report\n"
               "steerspace report challenge.h5 -o report --replays 100 --force",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {report_options},
    .takes = SS_TAKES_FORCE,
    .run = run};
