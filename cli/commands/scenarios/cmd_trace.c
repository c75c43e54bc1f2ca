#include "cli/options/scenario_options.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "io/file/output.h"
#include "io/trajectory/write.h"
#include "sim/simulate.h"
#include "study/source/source.h"

#include <string.h>

/* What the command holds while it works. */
typedef struct tracing {
    ss_algorithm_list algorithms;
    ss_source *source;
    ss_trajectory trajectory;
} tracing;

static double duration(const ss_trajectory *trajectory)
{
    double last = 0;
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        if (track->count > 0)
            last = ss_max(last, track->samples[track->count - 1].time);
    }
    return last;
}

static ss_status print_outcome(const ss_call *call, const tracing *job, const char *name,
                               const ss_outcome *outcome, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "scenario", .type = SS_COLUMN_TEXT},
        {.name = "algorithm", .type = SS_COLUMN_TEXT},
        {.name = "agents", .type = SS_COLUMN_INTEGER},
        {.name = "arrived", .type = SS_COLUMN_INTEGER},
        {.name = "collisions", .type = SS_COLUMN_INTEGER},
        {.name = "solved", .type = SS_COLUMN_INTEGER},
        {.name = "quality", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "time", .type = SS_COLUMN_REAL, .decimals = 2, .heading = "time (s)"}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    ss_table_put_text(table, name);
    ss_table_put_text(table, ss_algorithm_name(job->algorithms.items[0]));
    ss_table_put_integer(table, (int64_t)job->trajectory.count);
    ss_table_put_integer(table, outcome->arrived);
    ss_table_put_integer(table, outcome->collisions);
    ss_table_put_integer(table, outcome->solved);
    ss_table_put_real(table, outcome->quality);
    ss_table_put_real(table, duration(&job->trajectory));
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    return ss_call_print(call, table, err);
}

static ss_status trace(const ss_call *call, tracing *job, ss_error *err)
{
    const char *path = ss_call_text(call, "output", NULL);
    bool piped = strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
    SS_TRY(ss_algorithms_parse(ss_call_text(call, "algorithm", NULL), &job->algorithms, err));
    if (job->algorithms.count != 1)
        return ss_fail(err, SS_EUSAGE, "trace runs one algorithm; draw shows several side by side");
    const ss_trajectory_writer *writer = NULL;
    SS_TRY(ss_trajectory_writer_find(ss_call_text(call, "format", NULL), path, &writer, err));
    if (!piped)
        SS_TRY(ss_output_check(path, call->force, err));
    ss_source_block block;
    ss_outcome outcome;
    SS_TRY(ss_call_open_source(call, call->operands[0], &job->source, err));
    SS_TRY(ss_source_pick(job->source, ss_call_text(call, "select", NULL), &block, err));
    ss_name name = ss_source_name(job->source, &block, 0);
    ss_warn_unreachable_goals(block.scenarios[0], name.text, call->observer);
    SS_TRY(ss_simulate_trace(block.scenarios[0], job->algorithms.items[0], call->threads,
                             call->observer, &job->trajectory, &outcome, err));
    ss_traced_run traced = {basename(name.text), block.scenarios[0], &job->trajectory};
    if (block.category)
        traced.name = name.text;
    if (piped)
        return writer->write(stdout, &traced, err);
    ss_output output;
    SS_TRY(ss_output_open(&output, path, call->force, err));
    SS_TRY(ss_output_finish(&output, writer->write(output.file, &traced, err), err));
    ss_call_say(call, "wrote %s", path);
    return print_outcome(call, job, name.text, &outcome, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    tracing job = {0};
    ss_status status = trace(call, &job, err);
    ss_trajectory_free(&job.trajectory);
    ss_source_close(job.source);
    ss_algorithms_free(&job.algorithms);
    return status;
}

static const ss_option trace_options[] = {
    {"output", "TRAJECTORY", "the file to write; - prints it in place of the outcome",
     .kind = SS_OPTION_TEXT, .letter = 'o', .required = true},
    {"algorithm", "ALGORITHM", "the algorithm that steers, such as orca or orca:horizon=3",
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
    .options = {trace_options, ss_select_one_options, ss_scenario_file_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};
