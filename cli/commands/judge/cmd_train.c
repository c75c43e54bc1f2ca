#include "cli/options/prediction_options.h"
#include "cli/options/stage_options.h"

static const ss_option options[] = {
    {.name = "output",
     .letter = 'o',
     .kind = SS_OPTION_TEXT,
     .value = "MODEL",
     .help = "the model to write, for --model",
     .required = true},
    {.name = "model",
     .kind = SS_OPTION_TEXT,
     .value = "MODEL",
     .help = "start from this model (default: the built-in one)"},
    {.name = "fresh", .kind = SS_OPTION_FLAG, .help = "start from random weights instead"},
    {.name = "hold-out",
     .kind = SS_OPTION_REAL,
     .value = "SHARE",
     .least = 0.01,
     .most = 0.5,
     .help = "the share of each category that is only tested on (default: 0.2)"},
    {.name = "epochs",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .most = 100000,
     .help = "passes over the scenarios (default: 20)"},
    {.name = "seed",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .help = "the same seed gives the same model (default: 1)"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_prediction_options chosen = ss_call_prediction_options(call);
    chosen.force = call->force;
    chosen.fresh = ss_call_has(call, "fresh");
    chosen.hold_out = ss_call_real(call, "hold-out", chosen.hold_out);
    chosen.epochs = (uint32_t)ss_call_whole(call, "epochs", chosen.epochs);
    chosen.seed = ss_call_whole(call, "seed", chosen.seed);
    const char *model = ss_call_text(call, "output", NULL);
    ss_table *table = NULL;
    SS_TRY(ss_train(model, call->operands[0], &chosen, call->observer, &table, err));
    return ss_stage_report(call, model, table, err);
}

const ss_command ss_command_train = {
    .name = "train",
    .section = SS_SECTION_JUDGE,
    .order = 80,
    .summary = "fit a model that predicts where your algorithm does badly",
    .usage = "STUDY -o MODEL [-a ALGORITHM,...]",
    .about =
        "Fits a model to a simulated study, and prints how well it does on the scenarios that "
        "were held out. complexity, run, screen, rank, show and accuracy take it with --model. "
        "It starts from the built-in model, which helps most when the study is small.",
    .example = "steerspace train study.h5 -a reactive -o reactive.model\n"
               "steerspace rank study.h5 --by predicted --model reactive.model --top 10",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {options, ss_target_options, ss_stored_category_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
