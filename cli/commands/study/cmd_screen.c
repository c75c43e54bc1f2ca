#include "cli/options/stage_options.h"

static const ss_option options[] = {
    {.name = "keep",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .help = "scenarios to keep in each category (default: a tenth, rounded up)"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_study_options chosen = ss_stage_options(call);
    ss_take_rate_options(call, &chosen);
    chosen.keep =
        ss_call_whole(call, "keep", (ss_call_whole(call, "count", chosen.count) + 9) / 10);
    return ss_stage_generate(call, ss_screen, chosen, err);
}

const ss_command ss_command_screen = {
    .name = "screen",
    .section = SS_SECTION_STUDY,
    .order = 25,
    .summary = "generate many scenarios, and keep the predicted hardest",
    .usage = "-o STUDY [-c CATEGORY,...] [-n 10000] [--keep N] [--seed 1] [--model MODEL]",
    .about = "For algorithms that are slow to run: nothing is simulated. The result is an ordinary "
             "rated study, whose scenarios keep the indices that generate gives them. "
             "'steerspace accuracy' measures how much of the true hardest tenth this catches.",
    .example = "steerspace screen -o likely.h5 -c representative -n 5000 --keep 100\n"
               "steerspace simulate likely.h5 -a social-force",
    .options = {ss_output_options, ss_generate_options, ss_map_options, options, ss_rate_options,
                ss_model_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
