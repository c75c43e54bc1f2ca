/* Reads a SteerSuite file's top-level structure, its agents and their goals. */
#include "io/scenario/steersuite/steersuite.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/math/trig.h"
#include "core/text/number.h"
#include "io/scenario/steersuite/case.h"

#include <stdlib.h>
#include <string.h>

/* Files often omit values that SteerSuite's modules ignore, or set them to zero. Both give 0; any
 * other value must be within the limits. */
static ss_status read_positive(ss_xml *xml, const xmlNode *parent, const char *name, double least,
                               double most, double *value)
{
    *value = 0;
    if (!ss_xml_child(parent, name))
        return SS_OK;
    SS_TRY(ss_xml_number(xml, parent, name, -INFINITY, INFINITY, value));
    if (*value == 0 || (*value >= least && *value <= most))
        return SS_OK;
    return ss_xml_number(xml, parent, name, least, most, value);
}

static ss_status read_target(ss_xml *xml, const xmlNode *node, ss_box *box)
{
    const xmlNode *bounds = ss_xml_child(node, "goalRegionBounds");
    const xmlNode *target = ss_xml_child(node, "targetLocation");
    if (ss_xml_is(node, "seekAxisAlignedBoxRegion")) {
        if (bounds)
            return ss_case_box(xml, bounds, box);
        ss_xml_note(xml, node, "a region goal has no <goalRegionBounds>; using its target point");
    }
    ss_vec2 point = {0, 0};
    bool random = false;
    SS_TRY(ss_xml_flag(xml, node, "random", &random));
    if (target)
        SS_TRY(ss_case_point(xml, target, &point, &random));
    else if (!random)
        ss_xml_note(xml, node, "<targetLocation> is missing; using the origin");
    *box = ss_box_at(random ? (ss_vec2){NAN, NAN} : point);
    return SS_OK;
}

static ss_status read_goal(ss_xml *xml, const xmlNode *node, ss_goal *goal)
{
    if (!ss_xml_is(node, "seekStaticTarget") && !ss_xml_is(node, "seekAxisAlignedBoxRegion"))
        return ss_xml_fail(xml, node,
                           "the goal <%s> cannot be run: only <seekStaticTarget> and "
                           "<seekAxisAlignedBoxRegion> give a place to reach",
                           ss_xml_name(node));
    ss_xml_warn_unknown(xml, node,
                        (const char *[]){"targetLocation", "goalRegionBounds", "desiredSpeed",
                                         "random", "timeDuration", "targetDirection", "targetName",
                                         "targetTime", "targetTangent", "type", "flowType", "state",
                                         "Behaviour", NULL});
    SS_TRY(read_target(xml, node, &goal->box));
    SS_TRY(read_positive(xml, node, "desiredSpeed", SS_MIN_SPEED, SS_MAX_SPEED, &goal->speed));
    if (goal->speed == 0) {
        goal->speed = SS_DEFAULT_SPEED;
        ss_xml_note(xml, node, "<desiredSpeed> is missing or 0; using 1.33 m/s");
    }
    return SS_OK;
}

static ss_status read_goals(ss_case *test, ss_case_agents *agents)
{
    ss_xml *xml = &test->xml;
    const xmlNode *sequence = ss_xml_child(agents->node, "goalSequence");
    size_t first = test->goal_count;
    if (sequence) {
        SS_TRY(ss_xml_allow(xml, sequence,
                            (const char *[]){"seekStaticTarget", "seekAxisAlignedBoxRegion",
                                             "fleeStaticTarget", "seekDynamicTarget",
                                             "fleeDynamicTarget", "flowStaticDirection",
                                             "flowDynamicDirection", "groupTarget", "idle", NULL}));
        for (const xmlNode *node = ss_xml_first(sequence); node; node = ss_xml_next(node)) {
            if (!SS_RESERVE(test->goals, test->goal_capacity, test->goal_count + 1))
                return ss_fail_memory(xml->err);
            SS_TRY(read_goal(xml, node, &test->goals[test->goal_count++]));
        }
    }
    agents->agent.first_goal = (uint32_t)first;
    agents->agent.goal_count = (uint32_t)(test->goal_count - first);
    if (test->goal_count > first)
        agents->agent.speed = test->goals[first].speed;
    else
        ss_xml_note(xml, agents->node, "an agent has no goal; it counts as arrived at its start");
    return SS_OK;
}

static ss_status read_conditions(ss_xml *xml, ss_case_agents *agents, ss_vec2 *direction)
{
    ss_agent *agent = &agents->agent;
    const xmlNode *node = NULL, *position = NULL;
    SS_TRY(ss_xml_require(xml, agents->node, "initialConditions", &node));
    ss_xml_warn_unknown(
        xml, node,
        (const char *[]){"radius", "position", "direction", "speed", "color", "colorSet", NULL});
    if (!agents->random_start) {
        SS_TRY(ss_xml_require(xml, node, "position", &position));
        SS_TRY(ss_case_point(xml, position, &agent->start, &agents->random_start));
    }
    SS_TRY(read_positive(xml, node, "radius", SS_MIN_RADIUS, SS_MAX_RADIUS, &agent->radius));
    if (agent->radius == 0) {
        agent->radius = SS_DEFAULT_RADIUS;
        ss_xml_note(xml, node, "<radius> is missing or 0; using 0.5 m");
    }
    if (ss_xml_child(node, "speed"))
        SS_TRY(ss_xml_number(xml, node, "speed", 0, SS_MAX_SPEED, &agent->initial_speed));
    else
        ss_xml_note(xml, node, "<speed> is missing; the agent starts at rest");
    const xmlNode *facing = ss_xml_child(node, "direction");
    if (facing)
        SS_TRY(ss_case_point(xml, facing, direction, &agents->random_heading));
    if (direction->x != 0 || direction->y != 0)
        agent->heading = ss_angle(*direction);
    else if (!agents->random_heading)
        ss_xml_note(xml, node, "<direction> is missing or 0; the agent faces along its path");
    return SS_OK;
}

/* Reads the group and heading from our writer's comment. The heading must match <direction>. */
static void read_own_comment(const ss_case *test, ss_case_agents *agents, ss_vec2 direction)
{
    const xmlNode *first = agents->node->children;
    ss_agent *agent = &agents->agent;
    char group_text[SS_NUMBER_BYTES], heading_text[SS_NUMBER_BYTES];
    if (!first || first->type != XML_COMMENT_NODE || !first->content || agent->goal_count == 0 ||
        sscanf((const char *)first->content, " steerspace: group %39s heading %39s", group_text,
               heading_text) != 2)
        return;
    uint64_t group = 0;
    if (ss_parse_unsigned(group_text, &group) && group <= SS_MAX_GROUP)
        agent->group = (int32_t)group;
    double heading = NAN;
    ss_parse_real(heading_text, &heading);
    ss_box goal = test->goals[agent->first_goal].box;
    if (agents->random_start || isnan(goal.xmin) || fabs(heading) > SS_MAX_HEADING)
        return;
    if (ss_distance(ss_steersuite_direction(heading, agent->start, goal), direction) == 0)
        agent->heading = heading;
}

static ss_status read_agents(ss_case *test, const xmlNode *node)
{
    ss_xml *xml = &test->xml;
    ss_case_agents agents = {node, ss_agent_defaults((ss_vec2){0, 0}), 1, test->world, false,
                             false};
    agents.agent.group = -1;
    if (ss_xml_is(node, "agentRegion")) {
        SS_TRY(ss_xml_allow(xml, node,
                            (const char *[]){"numAgents", "regionBounds", "initialConditions",
                                             "goalSequence", "name", NULL}));
        SS_TRY(ss_case_count(xml, node, "numAgents", SS_MAX_AGENTS, &agents.count));
        SS_TRY(ss_case_region(xml, node, "regionBounds", &agents.region));
        agents.random_start = true;
    } else {
        SS_TRY(ss_xml_allow(xml, node,
                            (const char *[]){"name", "initialConditions", "goalSequence", NULL}));
    }
    ss_vec2 direction = {0, 0};
    SS_TRY(read_conditions(xml, &agents, &direction));
    SS_TRY(read_goals(test, &agents));
    read_own_comment(test, &agents, direction);
    test->total_agents += agents.count;
    test->total_goals += agents.count * agents.agent.goal_count;
    if (test->total_agents > SS_MAX_AGENTS || test->total_goals > SS_MAX_GOALS)
        return ss_xml_fail(xml, node, "a scenario may have at most %d agents and %d goals",
                           SS_MAX_AGENTS, SS_MAX_GOALS);
    if (!SS_RESERVE(test->agents, test->agents_capacity, test->agents_count + 1))
        return ss_fail_memory(xml->err);
    test->agents[test->agents_count++] = agents;
    return SS_OK;
}

static ss_status read_header(ss_case *test, const xmlNode *header)
{
    SS_TRY(ss_xml_allow(&test->xml, header,
                        (const char *[]){"version", "name", "description", "passingCriteria",
                                         "worldBounds", NULL}));
    if (!ss_xml_child(header, "worldBounds"))
        return SS_OK;
    return ss_case_region(&test->xml, header, "worldBounds", &test->world);
}

static ss_status read_case(ss_case *test, const xmlNode *root)
{
    ss_xml *xml = &test->xml;
    if (!ss_xml_is(root, "SteerBenchTestCase") && !ss_xml_is(root, "SteerSuiteSubSpace"))
        return ss_xml_fail(xml, root,
                           "this is not a SteerSuite test case: its root is <%.60s>, not "
                           "<SteerBenchTestCase>",
                           ss_xml_name(root));
    SS_TRY(ss_xml_allow(xml, root,
                        (const char *[]){"obstacle", "agent", "agentRegion", "agentEmitter",
                                         "obstacleRegion", "circleObstacle", "polygonObstacle",
                                         "orientedBoxObstacle", "orientedWallObstacle", "header",
                                         "suggestedCameraView", NULL}));
    const xmlNode *header = ss_xml_child(root, "header");
    if (header)
        SS_TRY(read_header(test, header));
    for (const xmlNode *node = ss_xml_first(root); node; node = ss_xml_next(node)) {
        if (ss_xml_is(node, "agent") || ss_xml_is(node, "agentRegion"))
            SS_TRY(read_agents(test, node));
        else if (ss_xml_is(node, "agentEmitter"))
            ss_xml_note(xml, node, "left out an <agentEmitter>: all agents must start together");
        else
            SS_TRY(ss_case_read_obstacle(test, node));
    }
    const xmlNode *emitter = ss_xml_child(root, "agentEmitter");
    if (test->total_agents == 0 && emitter)
        return ss_xml_fail(xml, emitter,
                           "the test case has no agents, only emitters (<agentEmitter>), which "
                           "cannot be run: all agents must start together");
    if (test->total_agents == 0)
        return ss_xml_fail(xml, root, "the test case has no agents");
    return SS_OK;
}

bool ss_steersuite_recognises(const ss_text *text)
{
    return text->bytes[strspn(text->bytes, " \t\n")] == '<';
}

ss_status ss_steersuite_read(const char *path, ss_text *text, const ss_observer *observer,
                             ss_scenario_list *list, ss_error *err)
{
    ss_case test = {.xml = {.path = path, .err = err}, .world = SS_STEERSUITE_WORLD};
    xmlDoc *document = NULL;
    SS_TRY(ss_xml_parse(&test.xml, text, &document));
    test.map = ss_map_create();
    ss_status status =
        test.map ? read_case(&test, xmlDocGetRootElement(document)) : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_case_expand(&test, list);
    if (status == SS_OK)
        ss_xml_warn(&test.xml, observer);
    ss_map_release(test.map);
    free(test.agents);
    free(test.squares);
    free(test.goals);
    xmlFreeDoc(document);
    return status;
}
