#include "cli/options/robot_options.h"

#include "core/text/number.h"

#include <math.h>
#include <string.h>

static const char *const kinematics[] = {"holonomic", "unicycle", NULL};

const ss_option ss_robot_protocol_options[] = {
    {.name = "robot",
     .kind = SS_OPTION_FLAG,
     .help = "each algorithm steers only the reference agent, as a robot among people; "
             "dynamic-window is a further algorithm for robots"},
    {.name = "people",
     .kind = SS_OPTION_TEXT,
     .value = "ALGORITHM",
     .help = "what steers the people around a robot (default: orca)"},
    {.name = "yielding", .kind = SS_OPTION_FLAG, .help = "the people see the robot"},
    {.name = "kinematics",
     .kind = SS_OPTION_TEXT,
     .value = "KIND",
     .choices = kinematics,
     .help = "how the robot moves (default: holonomic)"},
    {.name = "max-speed",
     .kind = SS_OPTION_TEXT,
     .value = "M/S",
     .help = "the robot's, or none (default: its desired speed)"},
    {.name = "max-acceleration",
     .kind = SS_OPTION_TEXT,
     .value = "M/S2",
     .help = "the robot's, or none (default: 4)"},
    {.name = "max-turn-rate",
     .kind = SS_OPTION_TEXT,
     .value = "RAD/S",
     .help = "a unicycle's (default: 2)"},
    {0}};

static ss_status read_limit(const ss_call *call, const char *name, double *limit, ss_error *err)
{
    const char *text = ss_call_text(call, name, NULL);
    if (text && strcmp(text, "none") == 0)
        *limit = INFINITY;
    else if (text && !(ss_parse_real(text, limit) && *limit > 0))
        return ss_fail(err, SS_EUSAGE, "--%s takes a number above 0, not '%s'", name, text);
    return SS_OK;
}

ss_status ss_call_robot_options(const ss_call *call, ss_robot_options *options,
                                const ss_robot_options **chosen, ss_error *err)
{
    for (const ss_option *option = ss_robot_protocol_options; option->name; option++)
        if (ss_call_has(call, option->name) && !ss_call_has(call, "robot"))
            return ss_fail(err, SS_EUSAGE, "--%s needs --robot", option->name);
    *chosen = ss_call_has(call, "robot") ? options : NULL;
    *options = ss_robot_defaults();
    options->people = ss_call_text(call, "people", options->people);
    options->yielding = ss_call_has(call, "yielding");
    options->unicycle = strcasecmp(ss_call_text(call, "kinematics", ""), "unicycle") == 0;
    SS_TRY(read_limit(call, "max-speed", &options->max_speed, err));
    SS_TRY(read_limit(call, "max-acceleration", &options->max_acceleration, err));
    return read_limit(call, "max-turn-rate", &options->max_turn_rate, err);
}
