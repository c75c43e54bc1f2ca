#include "cli/options/stage_options.h"

static const ss_option options[] = {
    {.name = "set",
     .kind = SS_OPTION_LIST,
     .value = "SET,...",
     .help = "failure, challenge, or both (the default)"},
    {.name = "diverse",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .help = "take only N scenarios in all, which cover the families of each category; from a "
             "hard set, they stand for all of it"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *extract = ss_call_text(call, "output", NULL);
    ss_study_options chosen = ss_stage_options(call);
    chosen.sets = ss_call_text(call, "set", NULL);
    chosen.diverse = ss_call_whole(call, "diverse", 0);
    chosen.categories = ss_call_text(call, "category", NULL);
    ss_table *table = NULL;
    SS_TRY(ss_extract(extract, call->operands[0], &chosen, call->observer, &table, err));
    return ss_stage_report(call, extract, table, err);
}

const ss_command ss_command_extract = {
    .name = "extract",
    .section = SS_SECTION_SHARE,
    .order = 10,
    .summary = "copy the failure and challenge sets into a study of their own",
    .usage = "STUDY -o STUDY [--set failure,challenge] [--diverse N]",
    .about = "The scenarios keep their indices, complexity and results. Simulating or analysing an "
             "extract leaves its sets as they are, so it serves as a fixed benchmark.",
    .example = "steerspace extract study.h5 -o challenge.h5\n"
               "steerspace extract study.h5 -o worst.h5 --set failure -c representative\n"
               "steerspace extract study.h5 -o tour.h5 --diverse 60",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_output_options, options, ss_stored_category_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
