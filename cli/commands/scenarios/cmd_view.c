#include "cli/options/trajectory_options.h"

#include <steerspace/inspect.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *page = ss_call_text(call, "output", NULL);
    ss_view_options options = ss_view_defaults();
    options.threads = call->threads;
    options.force = call->force;
    options.algorithms = ss_call_text(call, "algorithm", NULL);
    options.rules = ss_call_text(call, "rules", NULL);
    options.sketch = ss_call_text(call, "sketch", NULL);
    SS_SET_TRAJECTORY_OPTIONS(call, options);
    SS_TRY(ss_view(call->operands[0], page, &options, call->observer, err));
    ss_call_say(call, "wrote %s", page);
    return SS_OK;
}

static const ss_option view_options[] = {
    {"output", "PAGE", "the HTML file to write", .kind = SS_OPTION_TEXT, .letter = 'o',
     .required = true},
    {"algorithm", "ALGORITHM,...",
     "FILE holds scenarios: run these on one (default for a study: those that it has results of)",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"rules", "FILE", "detect this file's rules beside the built-in ones", .kind = SS_OPTION_TEXT},
    {"sketch", "FILE", "likewise for its sketches", .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_view = {
    .name = "view",
    .section = SS_SECTION_SCENARIOS,
    .order = 45,
    .summary = "replay a trajectory or a scenario in a web page",
    .usage = "FILE [-s CATEGORY/INDEX] [-a ALGORITHM,...] -o PAGE",
    .about = "The page is one file that works offline. It has the report's viewer, with collisions "
             "and detected behaviours on the time line, and its sketch pad.\n"
             "FILE is any trajectory that score reads, or a study or scenario file, on which the "
             "algorithms then run side by side. A CSV file is a scenario only if -a is given.",
    .example = "steerspace view run.rec -o run.html\n"
               "steerspace view walk.csv --scenario doorway.json -o walk.html\n"
               "steerspace view study.h5 -s representative/17 -o replay.html\n"
               "steerspace view doorway.json -a orca,ppr -o doorway.html",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {view_options, SS_TRAJECTORY_OPTIONS},
    .takes = SS_TAKES_FORCE,
    .run = run};
