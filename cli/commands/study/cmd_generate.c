#include "cli/options/stage_options.h"

static ss_status run(const ss_call *call, ss_error *err)
{
    return ss_stage_generate(call, ss_generate, ss_stage_options(call), err);
}

const ss_command ss_command_generate = {
    .name = "generate",
    .section = SS_SECTION_STUDY,
    .order = 20,
    .summary = "make a study of random scenarios that keep a category's rules",
    .usage = "-o STUDY [-c CATEGORY,...] [-n 10000] [--seed 1] [--spec FILE] [--where EXPR]",
    .about =
        "A scenario depends on its category, the seed and its index alone, so -n 100 gives the "
        "first hundred of -n 10000.",
    .example = "steerspace generate -o study.h5 -c narrow-passages,representative -n 1000\n"
               "steerspace generate -o busy.h5 -c representative -n 100 --where 'f_ci > 200'",
    .options = {ss_output_options, ss_generate_options, ss_map_options, ss_shard_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};
