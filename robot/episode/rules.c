#include "robot/episode/rules.h"

#include "core/motion/outcome.h"

#include <strings.h>

static ss_status parse_one(const char *text, const char *role, ss_algorithm_list *list,
                           const ss_algorithm **algorithm, ss_error *err)
{
    SS_TRY(ss_algorithms_parse_one(text, role, list, err));
    *algorithm = list->items[0];
    return ss_algorithm_is_joint(*algorithm)
               ? ss_fail(err, SS_EUSAGE, "joint plans all agents together, so it cannot steer %s",
                         role)
               : SS_OK;
}

ss_status ss_robot_rules_parse(const ss_robot_options *options, ss_robot_rules *rules,
                               ss_error *err)
{
    const double longest_step = 10; /* s */
    *rules = (ss_robot_rules){
        .protocol = {.yielding = options->yielding,
                     .limits = {options->unicycle, options->max_speed, options->max_acceleration,
                                options->max_turn_rate}}};
    SS_TRY(ss_robot_limits_check(&rules->protocol.limits, err));
    double ticks = options->time_step / SS_TIME_STEP;
    if (!(ticks > 0.5 && options->time_step <= longest_step && fabs(ticks - round(ticks)) < 1e-6))
        return ss_fail(err, SS_EUSAGE,
                       "the time step must be a multiple of 0.05 s, up to %.0f s, not %g",
                       longest_step, options->time_step);
    rules->ticks = (uint32_t)round(ticks);
    SS_TRY(parse_one(options->people, "the people", &rules->owned[0], &rules->people, err));
    rules->protocol.people = ss_algorithm_name(rules->people);
    rules->protocol.people_revision = ss_algorithm_revision(rules->people);
    if (!options->algorithm)
        return isinf(options->max_speed)
                   ? ss_fail(err, SS_EUSAGE, "the top speed must be finite, as it scales actions")
                   : SS_OK;
    rules->dynamic_window = strcasecmp(options->algorithm, SS_DYNAMIC_WINDOW) == 0;
    return rules->dynamic_window
               ? SS_OK
               : parse_one(options->algorithm, "the robot", &rules->owned[1], &rules->planner, err);
}

void ss_robot_rules_free(ss_robot_rules *rules)
{
    ss_algorithms_free(&rules->owned[0]);
    ss_algorithms_free(&rules->owned[1]);
}

ss_status ss_robot_explain_unknown(const char *text, ss_status status, ss_error *err)
{
    for (ss_name name; status == SS_EUSAGE && ss_next_name(&text, SS_BLANKS_TRIMMED, &name);)
        if (strcasecmp(name.text, SS_DYNAMIC_WINDOW) == 0)
            return ss_fail(err, status,
                           "%s steers only a robot; use --robot, or robot=True in Python",
                           SS_DYNAMIC_WINDOW);
    return status;
}

const char *ss_robot_rules_robot(const ss_robot_rules *rules)
{
    if (rules->planner)
        return ss_algorithm_name(rules->planner);
    return rules->dynamic_window ? SS_DYNAMIC_WINDOW : NULL;
}
