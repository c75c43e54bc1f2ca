#include "cli/options/stage_options.h"

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = ss_call_text(call, "output", NULL);
    ss_study_options chosen = ss_stage_options(call);
    chosen.panel = ss_call_text(call, "panel", NULL);
    ss_table *table = NULL;
    SS_TRY(
        ss_merge(study, call->operands, call->operand_count, &chosen, call->observer, &table, err));
    return ss_stage_report(call, study, table, err);
}

const ss_command ss_command_merge = {
    .name = "merge",
    .section = SS_SECTION_STUDY,
    .order = 70,
    .summary = "join the shards of a study",
    .usage = "-o STUDY SHARD...",
    .about = "Takes all the files that --shard I/N made, in any order, then fits the weights and "
             "cuts the sets over the whole. The study is the one that a single run would make.",
    .example = "steerspace run -o part-0.h5 --shard 0/2\n"
               "steerspace run -o part-1.h5 --shard 1/2\n"
               "steerspace merge -o study.h5 part-0.h5 part-1.h5",
    .operand = "SHARD",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {ss_output_options, ss_panel_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
