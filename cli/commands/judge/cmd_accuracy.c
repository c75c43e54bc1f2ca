#include "cli/options/prediction_options.h"
#include "cli/options/stage_options.h"

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_prediction_options chosen = ss_call_prediction_options(call);
    ss_table *table = NULL;
    SS_TRY(ss_accuracy(call->operands[0], &chosen, call->observer, &table, err));
    return ss_call_print(call, table, err);
}

const ss_command ss_command_accuracy = {
    .name = "accuracy",
    .section = SS_SECTION_JUDGE,
    .order = 81,
    .summary = "measure how well difficulty is predicted in a simulated study",
    .usage = "STUDY [-a ALGORITHM,...] [--model MODEL]",
    .about = "For each category, sets the prediction beside the SteerPlex score and the number of "
             "agents: their rank correlations with 1 - quality, and how much of the hardest tenth "
             "screening by each would catch. Without --model it takes the stored predictions.",
    .example = "steerspace accuracy study.h5\n"
               "steerspace accuracy study.h5 -a reactive --csv",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_target_options, ss_model_options, ss_stored_category_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
