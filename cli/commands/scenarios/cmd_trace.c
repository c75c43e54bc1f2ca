#include "cli/options/scenario_options.h"
#include "study/inspect/trace.h"

#include <string.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_trace_options chosen = ss_trace_defaults();
    chosen.algorithm = ss_call_text(call, "algorithm", NULL);
    chosen.selection = ss_call_text(call, "select", NULL);
    chosen.format = ss_call_text(call, "format", NULL);
    chosen.agents = ss_call_agents(call);
    chosen.repeat = ss_call_whole(call, "repeat", 0);
    chosen.threads = call->threads;
    chosen.force = call->force;
    const char *output = ss_call_text(call, "output", NULL);
    bool piped = strcmp(output, "-") == 0 || strcmp(output, "/dev/stdout") == 0;
    ss_table *table = NULL;
    SS_TRY(ss_trace_to(call->operands[0], output, piped ? stdout : NULL, &chosen, call->observer,
                       &table, err));
    if (piped) {
        ss_table_free(table);
        return SS_OK;
    }
    ss_call_say(call, "wrote %s", output);
    return ss_call_print(call, table, err);
}

static const ss_option trace_options[] = {
    {"output", "TRAJECTORY", "the file to write; - prints it in place of the outcome",
     .kind = SS_OPTION_TEXT, .letter = 'o', .required = true},
    {"algorithm", "ALGORITHM",
     "the algorithm that steers, such as orca or orca:horizon=3; or a hard set's witness",
     .kind = SS_OPTION_TEXT, .letter = 'a', .required = true},
    {"format", "FORMAT", "csv, rec or pedpy (default: rec for .rec, pedpy for .txt, else csv)",
     .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_trace = {
    .name = "trace",
    .section = SS_SECTION_SCENARIOS,
    .order = 40,
    .summary = "run one scenario and save where its agents walked",
    .usage = "FILE [-s CATEGORY/INDEX] -a ALGORITHM -o TRAJECTORY",
    .about = "FILE is a study or a scenario file. As CSV, the trajectory has the columns id, time, "
             "x and y, in seconds and metres, with a row for each agent and frame up to its "
             "arrival. It can also be a SteerSuite recording, or text for PedPy. The outcome that "
             "is printed is the one that simulate stores.",
    .example = "steerspace trace doorway.json -a orca -o walk.csv\n"
               "steerspace trace study.h5 -s representative/17 -a ppr -o run.rec",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {trace_options, ss_select_one_options, ss_one_repeat_options,
                ss_scenario_file_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};
