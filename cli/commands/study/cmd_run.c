#include "cli/options/stage_options.h"

static const ss_option options[] = {
    {.name = "resume",
     .kind = SS_OPTION_FLAG,
     .help = "go on from where a killed run with the same arguments got to, if there was one"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_study_options chosen = ss_stage_options(call);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.repeats = ss_call_whole(call, "repeats", 0);
    ss_take_rate_options(call, &chosen);
    chosen.panel = ss_call_text(call, "panel", NULL);
    chosen.resume = ss_call_has(call, "resume");
    return ss_stage_generate(call, ss_run, chosen, err);
}

const ss_command ss_command_run = {
    .name = "run",
    .section = SS_SECTION_STUDY,
    .order = 10,
    .summary = "make a whole study: generate, rate, simulate and analyse",
    .usage = "-o STUDY [-c CATEGORY,...] [-n 10000] [--seed 1] [-a ALGORITHM,...]",
    .about =
        "Makes the same file as generate, complexity, simulate and analyze in turn, and sooner. "
        "It ends by ranking the algorithms. With --csv or --json it prints the table 'summary' "
        "of 'steerspace analyze' instead.",
    .example = "steerspace run -o study.h5\n"
               "steerspace run -o small.h5 -c representative -n 1000 -a orca,ppr",
    .options = {ss_output_options, ss_generate_options, ss_map_options, ss_shard_options,
                ss_algorithm_options, ss_repeats_options, ss_rate_options, ss_model_options,
                ss_panel_options, options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
