#include "cli/options/scenario_options.h"
#include "study/inspect/export.h"

#include <string.h>

static const ss_option options[] = {
    {"output", "DIR", "the folder to write into; it is made if need be", .kind = SS_OPTION_TEXT,
     .letter = 'o', .required = true},
    {"format", "FORMAT", "steersuite, json or csv", .kind = SS_OPTION_TEXT, .required = true},
    {"table-only", NULL, "with csv: write " SS_FLAT_TABLE_FILE " and no scenario files",
     .kind = SS_OPTION_FLAG},
    {0}};

static ss_status export(const ss_call *call, ss_source *source, ss_export_options *chosen,
                        ss_error *err)
{
    bool with_table = strcmp(chosen->format->name, "csv") == 0 && ss_source_study(source);
    if (ss_call_has(call, "table-only")) {
        if (!with_table)
            return ss_fail(err, SS_EUSAGE, "--table-only needs --format csv, and a study");
        chosen->format = NULL;
    }
    SS_TRY(ss_export_source(source, ss_call_text(call, "select", NULL), with_table, chosen, err));
    size_t count = ss_source_count(source);
    if (chosen->format)
        ss_call_say(call, "wrote %zu scenario%s%s to %s", count, count == 1 ? "" : "s",
                    with_table ? " and " SS_FLAT_TABLE_FILE : "", chosen->path);
    else
        ss_call_say(call, "wrote " SS_FLAT_TABLE_FILE " to %s", chosen->path);
    return SS_OK;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_export_options chosen = {.path = ss_call_text(call, "output", NULL),
                                .force = call->force,
                                .observer = call->observer};
    SS_TRY(ss_scenario_format_find(ss_call_text(call, "format", NULL), &chosen.format, err));
    ss_source *source = NULL;
    SS_TRY(ss_call_open_source(call, call->operands[0], &source, err));
    ss_status status = export(call, source, &chosen, err);
    ss_source_close(source);
    return status;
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
