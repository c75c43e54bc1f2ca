/* Targets for scenario files and maps. */
#include "complexity/steerplex/features.h"
#include "core/map/grid_shapes.h"
#include "core/scenario/difference.h"
#include "io/scenario/file.h"
#include "io/scenario/maps/floor_plan.h"
#include "io/scenario/maps/movingai.h"
#include "io/trajectory/binary/walkable_area.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

/* A region can ask for a million; working on those would only slow the search down. */
enum { MOST_ITEMS = 40, MOST_WAYPOINTS = 300 };

static void write_and_read_back(const char *folder, const ss_scenario_format *format,
                                const ss_scenario *scenario)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    format->write(stream, scenario, "copy");
    fclose(stream);
    ss_fuzz_path path = ss_fuzz_write(folder, "copy", text, size);
    ss_scenario_list list = {0};
    ss_scenario_difference found;
    ss_error err;
    SS_PROMISE(ss_scenario_file_read(path.text, NULL, &list, &err) == SS_OK, "%s\n%s", err.message,
               text);
    SS_PROMISE(!ss_scenarios_differ(scenario, list.items[0], &found),
               "as %s, %s (%s) changes from %.17g to %.17g", format->name, found.dataset,
               found.place, found.first, found.second);
    ss_scenario_list_free(&list);
    free(text);
}

static void rate(const ss_scenario *scenario)
{
    size_t waypoints = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        waypoints += ss_waypoint_count(scenario, i);
    if (waypoints > MOST_WAYPOINTS)
        return;
    double features[SS_FEATURE_COUNT];
    ss_error err;
    SS_PROMISE(ss_features_compute(scenario, SS_PATHS_EXACT, features, &err) == SS_OK, "%s",
               err.message);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        SS_PROMISE(isfinite(features[i]), "feature %zu is %g", i, features[i]);
}

static void use_scenario(const char *folder, ss_scenario *scenario)
{
    SS_PROMISE(scenario->agent_count > 0, "a scenario has no agents");
    if (scenario->goal_count + scenario->map->obstacle_count > MOST_ITEMS)
        return;
    for (const ss_scenario_format *const *format = ss_scenario_formats; *format; format++)
        write_and_read_back(folder, *format, scenario);
    ss_error err;
    SS_PROMISE(ss_scenario_plan(scenario, &err) == SS_OK, "%s", err.message);
    for (size_t i = 0; i < scenario->agent_count; i++)
        SS_PROMISE(scenario->routes[i].duration >= 0 && isfinite(scenario->agents[i].heading),
                   "agent %zu has an impossible route", i);
    rate(scenario);
}

ss_status ss_fuzz_scenario(const ss_fuzz_input *input, ss_error *err)
{
    ss_scenario_list list = {0};
    ss_status status = ss_scenario_file_read(input->path, NULL, &list, err);
    SS_PROMISE((status == SS_OK) == (list.count > 0), "status %d, and %zu scenarios", status,
               list.count);
    if (status == SS_OK)
        use_scenario(input->folder, list.items[list.count - 1]);
    ss_scenario_list_free(&list);
    return status;
}

ss_status ss_fuzz_scen(const ss_fuzz_input *input, ss_error *err)
{
    static const char map[] = "type octile\nheight 4\nwidth 6\nmap\n"
                              "....@.\n.T..@.\n.T..@@\n......\n";
    ss_fuzz_write(input->folder, "yard.map", map, strlen(map));
    return ss_fuzz_scenario(input, err);
}

/* The boxes that a grid is turned into must cover its blocked cells, and no others. */
ss_status ss_fuzz_map(const ss_fuzz_input *input, ss_error *err)
{
    ss_grid grid;
    SS_TRY(ss_movingai_read_grid(input->path, &grid, err));
    ss_map *map = ss_map_create();
    SS_PROMISE(ss_grid_add_boxes(&grid, map, err) == SS_OK, "%s", err->message);
    for (ss_cell cell = {0, 0}; cell.y < grid.height; cell.y++)
        for (cell.x = 0; cell.x < grid.width; cell.x++)
            SS_PROMISE(ss_map_disc_fits(map, ss_grid_centre(&grid, cell), 0.25) ==
                           *ss_grid_at(&grid, cell),
                       "the cell (%d, %d) has changed", cell.x, cell.y);
    ss_map_release(map);
    ss_grid_free(&grid);
    return SS_OK;
}

static void keep_as_error(void *err, const char *warning)
{
    ss_error_set(err, "%s", warning);
}

ss_status ss_fuzz_wkt(const ss_fuzz_input *input, ss_error *err)
{
    ss_observer observer = {.warn = keep_as_error, .context = err};
    ss_map *map = ss_walkable_area_read(input->text, "area", &observer);
    if (!map)
        return SS_EINPUT;
    SS_PROMISE(map->obstacle_count >= 2, "the outline is not walled in");
    SS_PROMISE(!ss_map_disc_fits(map, map->vertices[0], 0.5), "a disc fits on the outline");
    ss_map_release(map);
    return SS_OK;
}

/* A picture may be damaged, but one that is traced must always give valid obstacles. */
ss_status ss_fuzz_floor_plan(const ss_fuzz_input *input, ss_error *err)
{
    static const char room[] = "P2 4 3 255 0 0 0 0 0 254 205 0 254 254 254 0";
    ss_fuzz_write(input->folder, "room.pgm", room, strlen(room));
    ss_floor_plan plan;
    ss_status status = ss_floor_plan_read(input->path, strstr(input->path, ".picture") ? 0.1 : 0,
                                          NULL, &plan, err);
    SS_PROMISE(!strstr(err->message, "Exception:") || strstr(input->text, "Exception"),
               "GEOS has failed: %s", err->message);
    if (status != SS_OK)
        return status == SS_EIO ? SS_EINPUT : status; /* a ROS map may name a missing picture */
    SS_PROMISE(plan.map->obstacle_count > 0 && plan.area >= 0, "the plan is empty");
    ss_map_release(plan.map);
    return SS_OK;
}
