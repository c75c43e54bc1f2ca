/* Reading a scenario in memory back, as tables. */
#include "api/scenario_call.h"
#include "core/base/array.h"
#include "core/text/name_list.h"
#include "core/text/suggest.h"
#include "core/text/table.h"

#include <string.h>

static void add_columns(ss_table *table, ss_column_type type, const char *names)
{
    for (ss_name name; ss_next_name(&names, SS_BLANKS_KEPT, &name);)
        ss_table_add_column(table, (ss_column){.name = name.text, .type = type, .decimals = 3});
}

static void put_point(ss_table *table, ss_vec2 point)
{
    ss_table_put_real(table, point.x);
    ss_table_put_real(table, point.y);
}

static void put_box(ss_table *table, ss_box box)
{
    put_point(table, (ss_vec2){box.xmin, box.ymin});
    put_point(table, (ss_vec2){box.xmax, box.ymax});
}

static void add_agents(const ss_scenario *scenario, ss_table *table)
{
    add_columns(table, SS_COLUMN_REAL, "x,y,goal_x,goal_y,radius,speed,heading,initial_speed");
    add_columns(table, SS_COLUMN_INTEGER, "group");
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        put_point(table, agent->start);
        put_point(table,
                  ss_box_centre(scenario->goals[agent->first_goal + agent->goal_count - 1].box));
        ss_table_put_real(table, agent->radius);
        ss_table_put_real(table, agent->speed);
        ss_table_put_real(table, agent->heading);
        ss_table_put_real(table, agent->initial_speed);
        ss_table_put_integer(table, agent->group);
    }
}

static void add_goals(const ss_scenario *scenario, ss_table *table)
{
    add_columns(table, SS_COLUMN_INTEGER, "agent");
    add_columns(table, SS_COLUMN_REAL, "xmin,ymin,xmax,ymax,speed");
    for (size_t i = 0; i < scenario->agent_count; i++)
        for (size_t k = 0; k < scenario->agents[i].goal_count; k++) {
            const ss_goal *goal = &scenario->goals[scenario->agents[i].first_goal + k];
            ss_table_put_integer(table, (int64_t)i);
            put_box(table, goal->box);
            ss_table_put_real(table, goal->speed);
        }
}

static void add_obstacles(const ss_scenario *scenario, ss_table *table)
{
    add_columns(table, SS_COLUMN_TEXT, "shape");
    add_columns(table, SS_COLUMN_REAL, "xmin,ymin,xmax,ymax");
    for (size_t i = 0; i < scenario->map->obstacle_count; i++) {
        ss_table_put_text(table, ss_shape_names[scenario->map->obstacles[i].shape]);
        put_box(table, scenario->map->obstacles[i].box);
    }
}

static void add_vertices(const ss_scenario *scenario, ss_table *table)
{
    const ss_map *map = scenario->map;
    add_columns(table, SS_COLUMN_INTEGER, "obstacle");
    add_columns(table, SS_COLUMN_REAL, "x,y");
    for (size_t i = 0; i < map->obstacle_count; i++)
        for (size_t k = 0; k < map->obstacles[i].vertex_count; k++) {
            ss_table_put_integer(table, (int64_t)i);
            put_point(table, map->vertices[map->obstacles[i].first_vertex + k]);
        }
}

static void add_turn(ss_table *table, size_t agent, const ss_path *path, const ss_turn *turn)
{
    for (size_t k = 0; k < ss_turn_point_count(turn); k++) {
        double distance = 0;
        ss_table_put_integer(table, (int64_t)agent);
        put_point(table, ss_turn_point(path, turn, k, &distance));
        ss_table_put_real(table, distance);
    }
}

static void add_paths(const ss_scenario *planned, ss_table *table)
{
    add_columns(table, SS_COLUMN_INTEGER, "agent");
    add_columns(table, SS_COLUMN_REAL, "x,y,distance");
    for (size_t i = 0; i < planned->agent_count; i++)
        for (size_t k = 0; k < planned->routes[i].path.count; k++)
            add_turn(table, i, &planned->routes[i].path, &planned->routes[i].path.turns[k]);
}

ss_status ss_scenario_table(const ss_scenario *scenario, const char *name, ss_table **table,
                            ss_error *err)
{
    static const char *const names[] = {"agents", "goals", "obstacles", "vertices", "paths"};
    static void (*const add[])(const ss_scenario *, ss_table *) = {
        add_agents, add_goals, add_obstacles, add_vertices, add_paths};
    SS_NEED_OUTPUT(table);
    SS_NEED(scenario);
    SS_NEED(name);
    SS_TRY(ss_threads_begin(NULL, err));
    size_t kind = 0;
    while (strcmp(name, names[kind]) != 0)
        if (++kind == SS_COUNT(names))
            return ss_fail_unknown(err, SS_EUSAGE, "table", name, names, SS_COUNT(names));
    ss_scenario *planned = NULL;
    ss_status status =
        add[kind] == add_paths ? ss_scenario_plan_copy(scenario, NULL, &planned, err) : SS_OK;
    ss_table *made = ss_table_create(NULL, 0);
    if (status == SS_OK)
        add[kind](planned ? planned : scenario, made);
    ss_scenario_free(planned);
    return ss_table_finish(made, status, table, err);
}
