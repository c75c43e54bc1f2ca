#include "cli/options/prediction_options.h"

#include "study/stored/panel.h"

const ss_option ss_target_options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "whose mean quality is the truth (default: " SS_DEFAULT_PANEL
             ", or else all that have results)"},
    {0}};

ss_prediction_options ss_call_prediction_options(const ss_call *call)
{
    ss_prediction_options options = ss_prediction_defaults();
    options.threads = call->threads;
    options.categories = ss_call_text(call, "category", NULL);
    options.model = ss_call_text(call, "model", NULL);
    options.algorithms = ss_call_text(call, "algorithm", NULL);
    return options;
}
