#include "io/scenario/json.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/map/walls.h"
#include "io/syntax/json_node.h"

#include <stdlib.h>
#include <string.h>

static ss_status read_coordinates(const ss_json_node *node, const char *form, size_t count,
                                  double *values)
{
    SS_TRY(ss_json_expect_array(node, form, count, count));
    for (size_t i = 0; i < count; i++) {
        ss_json_node item = ss_json_item(node, i);
        SS_TRY(ss_json_number(&item, -SS_MAX_COORDINATE, SS_MAX_COORDINATE, " m", &values[i]));
    }
    return SS_OK;
}

static ss_status read_point(const ss_json_node *node, ss_vec2 *point)
{
    double values[2] = {0};
    SS_TRY(read_coordinates(node, "2 numbers, [x, y]", 2, values));
    *point = (ss_vec2){values[0], values[1]};
    return SS_OK;
}

static ss_status read_box(const ss_json_node *node, ss_box *box)
{
    double values[4] = {0};
    SS_TRY(read_coordinates(node, "4 numbers, [xmin, ymin, xmax, ymax]", 4, values));
    *box = (ss_box){values[0], values[1], values[2], values[3]};
    if (box->xmin > box->xmax || box->ymin > box->ymax)
        return ss_json_fail(node, "is inverted: the order is [xmin, ymin, xmax, ymax]");
    return SS_OK;
}

static ss_status read_member(const ss_json_node *object, const char *key, double least, double most,
                             const char *unit, double *value)
{
    ss_json_node member = ss_json_member(object, key);
    return ss_json_number(&member, least, most, unit, value);
}

typedef enum outline_kind { POLYGON, AREA, WALL } outline_kind;

/* `width` is for a wall. */
static ss_status read_outline(const ss_json_node *node, outline_kind kind, double width,
                              ss_map *map)
{
    SS_TRY(ss_json_expect_array(node, "vertices", kind == WALL ? 2 : 3, SS_MAX_POLYGON_VERTICES));
    ss_error *err = node->file->err;
    size_t count = json_array_size(node->value);
    ss_vec2 *vertices = calloc(count, sizeof *vertices);
    ss_status status = vertices ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; i < count && status == SS_OK; i++) {
        ss_json_node vertex = ss_json_item(node, i);
        status = read_point(&vertex, &vertices[i]);
    }
    if (status == SS_OK)
        status =
            ss_json_check(node, kind == WALL   ? ss_map_add_wall(map, vertices, count, width, err)
                                : kind == AREA ? ss_map_add_area(map, vertices, count, err)
                                               : ss_map_add_polygon(map, vertices, count, err));
    free(vertices);
    return status;
}

static ss_status read_obstacle(const ss_json_node *node, ss_map *map)
{
    static const char *const keys[] = {"box", "circle", "polygon", "wall", "width"};
    SS_TRY(ss_json_expect_object(node, keys, SS_COUNT(keys)));
    ss_json_node wall = ss_json_member(node, "wall"), given_width = ss_json_member(node, "width");
    if (given_width.value && !wall.value)
        return ss_json_fail(&given_width, "is only for a 'wall'");
    if (json_object_size(node->value) != (given_width.value ? 2 : 1))
        return ss_json_fail(node, "must have exactly one of 'box', 'circle', 'polygon' and 'wall'");
    if (wall.value) {
        double width = SS_WALL_WIDTH;
        SS_TRY(ss_json_number(&given_width, SS_MIN_RADIUS, SS_MAX_RADIUS, " m", &width));
        return read_outline(&wall, WALL, width, map);
    }
    ss_error *err = node->file->err;
    ss_json_node shape = ss_json_member(node, json_object_iter_key(json_object_iter(node->value)));
    if (strcmp(shape.key, "box") == 0) {
        ss_box box;
        SS_TRY(read_box(&shape, &box));
        return ss_json_check(&shape, ss_map_add_box(map, box, err));
    }
    if (strcmp(shape.key, "circle") == 0) {
        double values[3] = {0};
        SS_TRY(read_coordinates(&shape, "3 numbers, [x, y, radius]", 3, values));
        ss_vec2 centre = {values[0], values[1]};
        return ss_json_check(&shape, ss_map_add_circle(map, centre, values[2], err));
    }
    return read_outline(&shape, POLYGON, 0, map);
}

/* A goal is [x, y], or an object with a point or a box and an optional speed. */
static ss_status read_goal(const ss_json_node *node, ss_goal *goal)
{
    static const char *const keys[] = {"point", "box", "speed"};
    ss_json_node point = *node;
    if (json_is_object(node->value)) {
        SS_TRY(ss_json_expect_object(node, keys, SS_COUNT(keys)));
        SS_TRY(read_member(node, "speed", SS_MIN_SPEED, SS_MAX_SPEED, " m/s", &goal->speed));
        point = ss_json_member(node, "point");
        ss_json_node box = ss_json_member(node, "box");
        if (!point.value == !box.value)
            return ss_json_fail(node, "must have exactly one of 'point' and 'box'");
        if (box.value)
            return read_box(&box, &goal->box);
    } else if (json_is_array(json_array_get(node->value, 0))) {
        return ss_json_fail(node, "must be one goal; a sequence is \"goals\": [[x, y], ...]");
    } else if (json_array_size(node->value) == 4) {
        return ss_json_fail(node, "must be [x, y]; a box is {\"box\": [xmin, ymin, xmax, ymax]}");
    }
    ss_vec2 position;
    SS_TRY(read_point(&point, &position));
    goal->box = ss_box_at(position);
    return SS_OK;
}

static ss_status add_with_goals(const ss_json_node *node, ss_agent agent, ss_scenario *scenario)
{
    ss_json_node single = ss_json_member(node, "goal"), sequence = ss_json_member(node, "goals");
    if (single.value && sequence.value)
        return ss_json_fail(node, "has both 'goal' and 'goals'; keep one");
    if (sequence.value)
        SS_TRY(ss_json_expect_array(&sequence, "goals", 1, SS_MAX_GOALS));
    ss_error *err = node->file->err;
    size_t count = sequence.value ? json_array_size(sequence.value) : 1;
    ss_goal *goals = calloc(count, sizeof *goals);
    ss_status status = goals ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; i < count && status == SS_OK; i++) {
        ss_json_node goal = sequence.value ? ss_json_item(&sequence, i) : single;
        goals[i].speed = agent.speed;
        status = read_goal(&goal, &goals[i]);
    }
    if (status == SS_OK) {
        agent.speed = goals[0].speed;
        status = ss_json_check(node, ss_scenario_add_agent(scenario, agent, goals, count, err));
    }
    free(goals);
    return status;
}

static ss_status read_agent(const ss_json_node *node, int32_t *spare_group, ss_scenario *scenario)
{
    static const char *const keys[] = {"start",   "goal",          "goals", "radius", "speed",
                                       "heading", "initial_speed", "group", "path"};
    SS_TRY(ss_json_expect_object(node, keys, SS_COUNT(keys)));
    ss_json_node start = ss_json_member(node, "start"), named = ss_json_member(node, "group");
    ss_agent agent = ss_agent_defaults((ss_vec2){0, 0});
    SS_TRY(read_point(&start, &agent.start));
    SS_TRY(read_member(node, "radius", SS_MIN_RADIUS, SS_MAX_RADIUS, " m", &agent.radius));
    SS_TRY(read_member(node, "speed", SS_MIN_SPEED, SS_MAX_SPEED, " m/s", &agent.speed));
    SS_TRY(read_member(node, "initial_speed", 0, SS_MAX_SPEED, " m/s", &agent.initial_speed));
    SS_TRY(
        read_member(node, "heading", -SS_MAX_HEADING, SS_MAX_HEADING, " radians", &agent.heading));
    double group = named.value ? 0 : (*spare_group)++;
    SS_TRY(ss_json_number(&named, 0, SS_MAX_GROUP, "", &group));
    agent.group = (int32_t)group;
    if (agent.group != group)
        return ss_json_fail(&named, "must be a whole number");
    return add_with_goals(node, agent, scenario);
}

/* Each agent without a group gets a new number above those in the file. */
static int32_t first_spare_group(const json_t *agents)
{
    double highest = -1;
    for (size_t i = 0; i < json_array_size(agents); i++) {
        const json_t *group = json_object_get(json_array_get(agents, i), "group");
        if (group)
            highest = ss_clamp(json_number_value(group), highest, SS_MAX_GROUP);
    }
    return (int32_t)highest + 1;
}

static ss_status expect_scenario(const ss_json_node *node)
{
    static const char *const keys[] = {"agents", "obstacles", "area", "time_limit"};
    return ss_json_expect_object(node, keys, SS_COUNT(keys));
}

/* The area's obstacles come last, so that the others keep their numbers. */
static ss_status read_map(const ss_json_node *node, ss_map *map, size_t *listed)
{
    ss_json_node obstacles = ss_json_member(node, "obstacles"), area = ss_json_member(node, "area");
    if (obstacles.value)
        SS_TRY(ss_json_expect_array(&obstacles, "obstacles", 0, SS_MAX_OBSTACLES));
    for (size_t i = 0; i < json_array_size(obstacles.value); i++) {
        ss_json_node obstacle = ss_json_item(&obstacles, i);
        SS_TRY(read_obstacle(&obstacle, map));
    }
    *listed = map->obstacle_count;
    return area.value ? read_outline(&area, AREA, 0, map) : SS_OK;
}

/* The map's obstacles from `first` on fill a box, but for the area. */
static ss_status check_starts_in_area(const ss_json_node *agents, const ss_scenario *scenario,
                                      size_t first)
{
    const ss_map *map = scenario->map;
    for (size_t a = 0; first < map->obstacle_count && a < scenario->agent_count; a++) {
        ss_vec2 start = scenario->agents[a].start;
        ss_box frame = SS_EMPTY_BOX;
        bool is_blocked = false;
        for (size_t i = first; i < map->obstacle_count; i++) {
            frame = ss_box_union(frame, map->obstacles[i].box);
            is_blocked |= ss_obstacle_distance(map, i, start) == 0;
        }
        ss_json_node agent = ss_json_item(agents, a);
        if (is_blocked || !ss_boxes_meet(frame, ss_box_at(start)))
            return ss_json_fail(&agent, "starts at (%g, %g), which is not inside the area", start.x,
                                start.y);
    }
    return SS_OK;
}

static ss_status read_scenario(const ss_json_node *node, ss_scenario_list *list)
{
    SS_TRY(expect_scenario(node));
    ss_json_node agents = ss_json_member(node, "agents");
    SS_TRY(ss_json_expect_array(&agents, "agents", 1, SS_MAX_AGENTS));
    ss_scenario *scenario = ss_scenario_create(NULL);
    if (!scenario)
        return ss_fail_memory(node->file->err);
    SS_TRY(ss_scenario_list_add(list, scenario, node->file->err));
    int32_t spare_group = first_spare_group(agents.value);
    for (size_t i = 0; i < json_array_size(agents.value); i++) {
        ss_json_node agent = ss_json_item(&agents, i);
        SS_TRY(read_agent(&agent, &spare_group, scenario));
    }
    size_t listed = 0;
    SS_TRY(read_map(node, scenario->map, &listed));
    return check_starts_in_area(&agents, scenario, listed);
}

static ss_status read_root(const ss_json_node *root, ss_scenario_list *list)
{
    if (!json_is_array(root->value))
        return read_scenario(root, list);
    SS_TRY(ss_json_expect_array(root, "scenarios", 1, SIZE_MAX));
    for (size_t i = 0; i < json_array_size(root->value); i++) {
        ss_json_node scenario = ss_json_item(root, i);
        SS_TRY(read_scenario(&scenario, list));
    }
    return SS_OK;
}

bool ss_json_recognises(const ss_text *text)
{
    char first = text->bytes[strspn(text->bytes, " \t\n")];
    return first == '{' || first == '[' || first == '/'; /* '/' gets the error about comments */
}

ss_status ss_json_read(const char *path, ss_text *text, const ss_observer *observer,
                       ss_scenario_list *list, ss_error *err)
{
    (void)observer; /* this reader has errors but no warnings */
    ss_json_file file = {path, text, err};
    ss_json_node root;
    SS_TRY(ss_json_parse(&file, &root));
    ss_status status = read_root(&root, list);
    json_decref(root.value);
    return status;
}

bool ss_json_is_map(const ss_text *text)
{
    return text->bytes[strspn(text->bytes, " \t\n")] == '{' && !strstr(text->bytes, "\"agents\"") &&
           (strstr(text->bytes, "\"area\"") || strstr(text->bytes, "\"obstacles\""));
}

ss_status ss_json_read_map(const char *path, const ss_text *text, ss_map *map, ss_error *err)
{
    ss_json_file file = {path, text, err};
    ss_json_node root;
    SS_TRY(ss_json_parse(&file, &root));
    ss_status status = expect_scenario(&root);
    if (status == SS_OK)
        status = read_map(&root, map, &(size_t){0});
    json_decref(root.value);
    return status;
}
