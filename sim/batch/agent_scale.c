#include "sim/batch/agent_scale.h"

#include <string.h>

static const double SMALLEST_PERSON = 0.1, LARGEST_PERSON = 1; /* m of radius */
static const double PERSON_RADIUS = 0.5, PERSON_SPEED = 1.33;  /* that the defaults were set for */
/* The step's length is fixed, so time constants must stay a few steps long. */
static const double SHORTEST_SECOND = 0.25;

static float nearest_power_of_two(double value)
{
    int exponent = 0;
    double fraction = frexp(ss_clamp(value, 1e-6, 1e6), &exponent);
    return ldexpf(1, fraction < M_SQRT1_2 ? exponent - 1 : exponent);
}

ss_agent_scale ss_agent_scale_of(const ss_scenario *scenario)
{
    ss_agent_scale scale = {1, 1, 0};
    if (scenario->agent_count == 0)
        return scale;
    double smallest = INFINITY, largest = 0, speed = 0;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        smallest = ss_min(smallest, agent->radius);
        largest = ss_max(largest, agent->radius);
        speed += scenario->goals[agent->first_goal].speed / (double)scenario->agent_count;
    }
    /* Among mixed sizes, the one nearest to a person's sets the scale. */
    double radius = ss_clamp(PERSON_RADIUS, smallest, largest), pace = speed / PERSON_SPEED;
    if (radius < SMALLEST_PERSON || radius > LARGEST_PERSON) {
        double metre = ss_max(radius / PERSON_RADIUS, pace * SHORTEST_SECOND);
        scale.metre = nearest_power_of_two(metre);
        scale.second = nearest_power_of_two(metre / pace);
    }
    if (largest > LARGEST_PERSON * scale.metre)
        scale.extra_range = nearest_power_of_two(4 * largest);
    return scale;
}

/* The factor of a unit such as "m/s^2" or "1/(m s)". Words other than m and s have no effect. */
static float unit_factor(const char *unit, ss_agent_scale scale)
{
    float factor = 1;
    for (bool divides = false; *unit;) {
        size_t length = strcspn(unit, "/() ^");
        float base = length != 1 ? 1 : *unit == 'm' ? scale.metre : *unit == 's' ? scale.second : 1;
        unit += length;
        for (int power = *unit == '^' ? unit[1] - '0' : 1; power > 0; power--)
            factor = divides ? factor / base : factor * base;
        divides |= *unit == '/';
        unit += *unit != '\0';
    }
    return factor;
}

ss_senses ss_agent_scale_apply(ss_agent_scale scale, const ss_steering *steering,
                               ss_algorithm *algorithm)
{
    if (algorithm->method == SS_OUTSIDE)
        return steering->senses(algorithm);
    /* The senses are found in a person's units, so that fixed numbers in them are rescaled too. */
    ss_algorithm as_for_people = *algorithm;
    for (size_t i = 0; i < steering->method.parameter_count; i++) {
        const ss_parameter *parameter = &steering->method.parameters[i];
        float factor = unit_factor(parameter->unit, scale);
        if (!algorithm->given[i]) {
            algorithm->parameters[i] *= factor;
            continue;
        }
        as_for_people.parameters[i] /= factor;
        if (strcmp(parameter->name, "range") == 0)
            scale.extra_range = 0;
    }
    ss_senses senses = steering->senses(&as_for_people);
    senses.range = senses.range * scale.metre + scale.extra_range;
    senses.wall_range *= scale.metre;
    senses.margin *= scale.metre;
    senses.wall_time *= scale.second;
    senses.patience *= scale.second;
    return senses;
}
