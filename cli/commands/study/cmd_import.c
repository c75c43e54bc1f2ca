#include "cli/options/scenario_options.h"
#include "cli/options/stage_options.h"

static const ss_option options[] = {{.name = "as",
                                     .kind = SS_OPTION_TEXT,
                                     .value = "CATEGORY",
                                     .help = "the category's name (default: imported)"},
                                    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = ss_call_text(call, "output", NULL);
    ss_study_options chosen = ss_stage_options(call);
    chosen.name = ss_call_text(call, "as", NULL);
    chosen.agents = ss_call_agents(call);
    ss_table *table = NULL;
    SS_TRY(ss_import(study, call->operands, call->operand_count, &chosen, call->observer, &table,
                     err));
    return ss_stage_report(call, study, table, err);
}

const ss_command ss_command_import = {
    .name = "import",
    .section = SS_SECTION_STUDY,
    .order = 30,
    .summary = "make a study of your own scenario files",
    .usage = "-o STUDY [--as CATEGORY] FILE...",
    .about = "The scenarios are numbered in the order of the files, and keep their files' names. "
             "If any file is refused, no study is made.",
    .example = "steerspace import -o mine.h5 --as levels levels/*.json",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {ss_output_options, options, ss_scenario_file_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
