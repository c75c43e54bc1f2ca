#include "cli/prediction_options.h"

#include "study/panel.h"

const ss_option ss_target_options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "whose mean quality is the truth (default: " SS_DEFAULT_PANEL
             ", or else all that have results)"},
    {.name = "panel",
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "the same as --algorithm"},
    {0}};

ss_status ss_prediction_options_of(const ss_call *call, ss_prediction_options *options,
                                   ss_error *err)
{
    *options = ss_prediction_defaults();
    options->threads = call->threads;
    options->categories = ss_call_text(call, "category", NULL);
    options->model = ss_call_text(call, "model", NULL);
    options->panel = ss_call_text(call, "algorithm", ss_call_text(call, "panel", NULL));
    if (ss_call_has(call, "algorithm") && ss_call_has(call, "panel"))
        return ss_fail(err, SS_EUSAGE, "--algorithm and --panel mean the same here; give one");
    return SS_OK;
}
