#include "cli/options/scenario_options.h"

#include "io/scenario/maps/floor_plan.h"

const ss_option ss_select_one_options[] = {{"select", "CATEGORY/INDEX",
                                            "the scenario, if the file holds several",
                                            .kind = SS_OPTION_TEXT, .letter = 's'},
                                           {0}};

const ss_option ss_select_many_options[] = {
    {"select", "SELECTION",
     "CATEGORY/INDEX, CATEGORY/FIRST-LAST, a whole CATEGORY, or a set, worst first: "
     "CATEGORY/failure, "
     "CATEGORY/challenge, or failure or challenge for all categories (default: all)",
     .kind = SS_OPTION_TEXT, .letter = 's'},
    {0}};

const ss_option ss_one_repeat_options[] = {
    {"repeat", "K",
     "take this repeat, as simulate --repeats runs it (default: 0, the scenario itself)",
     .kind = SS_OPTION_WHOLE},
    {0}};

const ss_option ss_scenario_file_options[] = {
    {.name = "agents",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .most = SS_MAX_AGENTS,
     .help = "rows of a MovingAI .scen file that make one scenario (default: 10)"},
    {0}};

const ss_option ss_scale_options[] = {
    {"scale", "M", "metres a pixel, for a floor plan that is a PNG or PGM", .least = SS_MIN_SCALE,
     .most = SS_MAX_SCALE, .kind = SS_OPTION_REAL},
    {0}};

size_t ss_call_agents(const ss_call *call)
{
    return (size_t)ss_call_whole(call, "agents", 0);
}
