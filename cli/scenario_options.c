#include "cli/scenario_options.h"

const ss_option ss_scenario_file_options[] = {
    {.name = "agents",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .most = SS_MAX_AGENTS,
     .help = "rows of a MovingAI .scen file that make one scenario (default: 10)"},
    {0}};

size_t ss_call_agents(const ss_call *call)
{
    return (size_t)ss_call_whole(call, "agents", 0);
}

ss_status ss_call_open_source(const ss_call *call, size_t operand, ss_source **source,
                              ss_error *err)
{
    return ss_source_open_rows(call->operands[operand], ss_call_agents(call), call->observer,
                               source, err);
}
