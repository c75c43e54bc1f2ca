#include "cli/command.h"

#include <steerspace/inspect.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_list_options chosen = ss_list_defaults();
    chosen.kind = call->operand_count ? call->operands[0] : NULL;
    ss_table *table = NULL;
    SS_TRY(ss_list(&chosen, call->observer, &table, err));
    return ss_call_print(call, table, err);
}

const ss_command ss_command_list = {
    .name = "list",
    .section = SS_SECTION_OTHER,
    .order = 10,
    .summary = "list the categories, the algorithms and their parameters",
    .usage = "[categories|algorithms|parameters]",
    .example = "steerspace list\nsteerspace list parameters --csv",
    .operand = "KIND",
    .most_operands = 1,
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
