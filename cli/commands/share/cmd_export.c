#include "cli/options/scenario_options.h"
#include "study/inspect/export.h"

static const ss_option options[] = {
    {"output", "DIR", "the folder to write into; it is made if need be", .kind = SS_OPTION_TEXT,
     .letter = 'o', .required = true},
    {"format", "FORMAT", "steersuite, json or csv", .kind = SS_OPTION_TEXT, .required = true},
    {"table-only", NULL, "with csv: write " SS_FLAT_TABLE_FILE " and no scenario files",
     .kind = SS_OPTION_FLAG},
    {"paths", NULL, "with json: add each agent's shortest path, and the time limit",
     .kind = SS_OPTION_FLAG},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_export_options chosen = ss_export_defaults();
    chosen.format = ss_call_text(call, "format", NULL);
    chosen.selection = ss_call_text(call, "select", NULL);
    chosen.agents = ss_call_agents(call);
    chosen.table_only = ss_call_has(call, "table-only");
    chosen.paths = ss_call_has(call, "paths");
    chosen.force = call->force;
    const char *folder = ss_call_text(call, "output", NULL);
    ss_table *written = NULL;
    SS_TRY(ss_export(call->operands[0], folder, &chosen, call->observer, &written, err));
    size_t count = (size_t)ss_table_integer(written, 0, 0);
    if (chosen.table_only)
        ss_call_say(call, "wrote " SS_FLAT_TABLE_FILE " to %s", folder);
    else
        ss_call_say(call, "wrote %zu scenario%s%s to %s", count, count == 1 ? "" : "s",
                    ss_table_is_empty(written, 0, 1) ? "" : " and " SS_FLAT_TABLE_FILE, folder);
    ss_table_free(written);
    return SS_OK;
}

const ss_command ss_command_export = {
    .name = "export",
    .section = SS_SECTION_SHARE,
    .order = 20,
    .summary = "write scenarios as SteerSuite XML, JSON or CSV",
    .usage = "STUDY --format steersuite|json|csv -o DIR [-s SELECTION]",
    .about = "Each scenario becomes DIR/CATEGORY/INDEX.xml, .json or .csv, and imports back as the "
             "same scenario. With csv, DIR/" SS_FLAT_TABLE_FILE " also gets a row for each, with "
             "its features and every algorithm's results.\n"
             "A scenario file may stand for STUDY; its scenarios go straight into DIR. If anything "
             "fails, nothing is written.",
    .example = "steerspace export study.h5 --format steersuite -s failure -o cases\n"
               "steerspace export study.h5 --format csv --table-only -o tables",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {options, ss_select_many_options, ss_scenario_file_options},
    .takes = SS_TAKES_FORCE,
    .run = run};
