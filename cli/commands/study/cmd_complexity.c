#include "cli/options/stage_options.h"

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_study_options chosen = ss_stage_options(call);
    chosen.categories = ss_call_text(call, "category", NULL);
    ss_take_rate_options(call, &chosen);
    ss_table *table = NULL;
    SS_TRY(ss_rate(call->operands[0], &chosen, call->observer, &table, err));
    return ss_stage_report(call, call->operands[0], table, err);
}

const ss_command ss_command_complexity = {
    .name = "complexity",
    .section = SS_SECTION_STUDY,
    .order = 40,
    .summary = "store each scenario's complexity and predicted difficulty",
    .usage = "STUDY [--paths grid] [--weights WEIGHTS] [--model MODEL]",
    .about = "Complexity is a weighted sum of eight features. Each category fits its own weights; "
             "with under 50 scenarios, or under two features that vary, it takes the paper's. An "
             "extract keeps the weights of the study that it came from. Rating a study again "
             "replaces its complexity and drops its analysis. The predicted difficulty is a second "
             "score, an estimate of 1 - panel quality.",
    .example = "steerspace complexity study.h5\n"
               "steerspace complexity study.h5 --paths grid --weights paper",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_rate_options, ss_model_options, ss_stored_category_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
