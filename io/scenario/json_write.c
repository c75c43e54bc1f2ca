/* Writes JSON without Jansson, which would print 1.33 with 17 digits and one number a line. */
#include "io/scenario/json.h"

#include "core/motion/outcome.h"
#include "core/text/number.h"
#include "io/syntax/exact_circle.h"

static void put_number(FILE *file, const char *before, double value)
{
    char text[SS_NUMBER_BYTES];
    ss_format_exact(text, value);
    fputs(before, file);
    fputs(text, file);
}

static void put_array(FILE *file, const char *before, const double *values, size_t count)
{
    fputs(before, file);
    for (size_t i = 0; i < count; i++)
        put_number(file, i ? ", " : "[", values[i]);
    fputc(']', file);
}

static void put_point(FILE *file, const char *before, ss_vec2 point)
{
    put_array(file, before, (double[]){point.x, point.y}, 2);
}

static void put_box(FILE *file, ss_box box)
{
    put_array(file, "{\"box\": ", (double[]){box.xmin, box.ymin, box.xmax, box.ymax}, 4);
}

static void put_goal(FILE *file, const ss_goal *goal, double agent_speed)
{
    ss_box box = goal->box;
    bool is_point = box.xmin == box.xmax && box.ymin == box.ymax;
    bool own_speed = goal->speed != agent_speed;
    if (is_point)
        put_point(file, own_speed ? "{\"point\": " : "", (ss_vec2){box.xmin, box.ymin});
    else
        put_box(file, box);
    if (own_speed)
        put_number(file, ", \"speed\": ", goal->speed);
    if (own_speed || !is_point)
        fputc('}', file);
}

static void put_path(FILE *file, const ss_path *path)
{
    fputs(",\n     \"path\": [", file);
    for (size_t i = 0; i < path->count; i++)
        for (size_t k = 0; k < ss_turn_point_count(&path->turns[i]); k++)
            put_point(file, i + k ? ", " : "",
                      ss_turn_point(path, &path->turns[i], k, &(double){0}));
    fputc(']', file);
}

/* `path` may be NULL. */
static void put_agent(FILE *file, const ss_agent *agent, const ss_goal *goals, const ss_path *path)
{
    put_point(file, "{\"start\": ", agent->start);
    fputs(agent->goal_count == 1 ? ", \"goal\": " : ", \"goals\": [", file);
    for (size_t i = 0; i < agent->goal_count; i++) {
        fputs(i ? ", " : "", file);
        put_goal(file, &goals[agent->first_goal + i], agent->speed);
    }
    fputs(agent->goal_count == 1 ? "" : "]", file);
    put_number(file, ", \"radius\": ", agent->radius);
    put_number(file, ", \"speed\": ", agent->speed);
    if (!isnan(agent->heading))
        put_number(file, ", \"heading\": ", agent->heading);
    if (agent->initial_speed != 0)
        put_number(file, ", \"initial_speed\": ", agent->initial_speed);
    put_number(file, ", \"group\": ", agent->group);
    if (path)
        put_path(file, path);
    fputc('}', file);
}

static void put_obstacle(FILE *file, const ss_obstacle *obstacle, const ss_vec2 *vertices)
{
    if (obstacle->shape == SS_SHAPE_BOX) {
        put_box(file, obstacle->box);
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_vec2 centre;
        double radius = 0;
        ss_exact_circle(obstacle->box, &centre, &radius);
        put_array(file, "{\"circle\": ", (double[]){centre.x, centre.y, radius}, 3);
    } else {
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            put_point(file, i ? ", " : "{\"polygon\": [", vertices[obstacle->first_vertex + i]);
        fputc(']', file);
    }
    fputc('}', file);
}

static void put_scenario(FILE *file, const ss_scenario *scenario, bool with_paths)
{
    const ss_map *map = scenario->map;
    if (with_paths)
        put_number(file, "{\n  \"time_limit\": ", ss_time_limit(scenario));
    fputs(with_paths ? ",\n  \"agents\": [" : "{\n  \"agents\": [", file);
    for (size_t i = 0; i < scenario->agent_count; i++) {
        fputs(i ? ",\n    " : "\n    ", file);
        put_agent(file, &scenario->agents[i], scenario->goals,
                  with_paths ? &scenario->routes[i].path : NULL);
    }
    fputs("\n  ],\n  \"obstacles\": [", file);
    for (size_t i = 0; i < map->obstacle_count; i++) {
        fputs(i ? ",\n    " : "\n    ", file);
        put_obstacle(file, &map->obstacles[i], map->vertices);
    }
    fputs(map->obstacle_count ? "\n  ]\n}\n" : "]\n}\n", file);
}

void ss_json_write(FILE *file, const ss_scenario *scenario, const char *name)
{
    (void)name; /* a JSON scenario is named after its file */
    put_scenario(file, scenario, false);
}

void ss_json_write_with_paths(FILE *file, const ss_scenario *scenario, const char *name)
{
    (void)name;
    put_scenario(file, scenario, true);
}
