#include "io/scenario/maps/floor_plan.h"

#include "core/base/array.h"
#include "core/map/grid_shapes.h"
#include "core/map/obstacle.h"
#include "core/map/walls.h"
#include "core/math/trig.h"
#include "io/scenario/file.h"
#include "io/scenario/json.h"
#include "io/scenario/maps/movingai.h"
#include "io/scenario/maps/plan_reader.h"

#include <string.h>
#include <sys/stat.h>

typedef struct text_format {
    const char *name;
    bool (*recognises)(const ss_text *text);
    ss_status (*read)(ss_plan_reader *reader, ss_text *text);
} text_format;

static ss_status read_game_map(ss_plan_reader *reader, ss_text *text)
{
    ss_grid grid;
    SS_TRY(ss_movingai_parse_grid(reader->path, text, &grid, reader->polygons.err));
    ss_status status = ss_grid_add_boxes(&grid, reader->map, reader->polygons.err);
    ss_grid_free(&grid);
    return status;
}

static ss_status read_json(ss_plan_reader *reader, ss_text *text)
{
    return ss_json_read_map(reader->path, text, reader->map, reader->polygons.err);
}

static const text_format text_formats[] = {
    {"WKT", ss_wkt_plan_recognises, ss_wkt_plan_read},
    {"ROS map", ss_ros_map_recognises, ss_ros_map_read},
    {"Vadere", ss_vadere_plan_recognises, ss_vadere_plan_read},
    {"MovingAI map", ss_movingai_is_map, read_game_map},
    {"JSON", ss_json_is_map, read_json}};

static const text_format *text_format_of(const ss_text *text)
{
    for (size_t i = 0; i < SS_COUNT(text_formats); i++)
        if (text_formats[i].recognises(text))
            return &text_formats[i];
    return NULL;
}

static bool is_regular_file(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

const char *ss_floor_plan_format(const char *path)
{
    if (!is_regular_file(path))
        return NULL;
    const char *image = ss_image_format(path);
    ss_text text;
    if (image || ss_text_read(path, SS_MAX_SCENARIO_BYTES, &text, NULL) != SS_OK)
        return image;
    const text_format *format = text_format_of(&text);
    ss_text_free(&text);
    return format ? format->name : NULL;
}

void ss_explain_if_floor_plan(ss_status status, const char *path, ss_error *err)
{
    const char *plan = status == SS_EINPUT ? ss_floor_plan_format(path) : NULL;
    /* The readers of game maps and JSON give a more exact message themselves. */
    if (plan && strcmp(plan, "MovingAI map") != 0 && strcmp(plan, "JSON") != 0)
        ss_error_set(
            err,
            "%s:1: this is a floor plan (%s), which has no agents; draw scenarios on it with --map",
            path, plan);
}

static ss_vec2 to_metres(const ss_plan_reader *reader, ss_vec2 point)
{
    ss_vec2 turned = reader->yaw == 0 ? point : ss_rotate(point, ss_direction(reader->yaw));
    return ss_add(reader->origin, ss_scale(turned, reader->scale));
}

static ss_box box_to_metres(const ss_plan_reader *reader, ss_box box)
{
    ss_box around = SS_EMPTY_BOX;
    for (size_t i = 0; i < 4; i++)
        around = ss_box_union(around, ss_box_at(to_metres(reader, ss_box_corner(box, i))));
    return around;
}

static ss_status add_in_metres(const ss_plan_reader *reader, const ss_map *from,
                               const ss_obstacle *obstacle, ss_map *to)
{
    ss_error *err = reader->polygons.err;
    if (obstacle->shape == SS_SHAPE_BOX && reader->yaw == 0)
        return ss_map_add_box(to, box_to_metres(reader, obstacle->box), err);
    ss_vec2 vertices[SS_PLAN_PIECE_VERTICES];
    size_t count = ss_obstacle_edge_count(obstacle);
    for (size_t i = 0; i < count; i++)
        vertices[i] = to_metres(reader, ss_obstacle_edge(from, obstacle, i).from);
    return ss_map_add_polygon(to, vertices, count, err);
}

/* A picture is cut up in pixels, where its coordinates are exact, and then scaled. */
static ss_status make_obstacles(ss_plan_reader *reader, ss_floor_plan *plan)
{
    GEOSContextHandle_t geos = reader->polygons.geos;
    plan->pieces = (size_t)GEOSGetNumGeometries_r(geos, reader->walkable);
    for (size_t i = 0; i < plan->pieces; i++)
        plan->holes += (size_t)GEOSGetNumInteriorRings_r(
            geos, GEOSGetGeometryN_r(geos, reader->walkable, (int)i));
    GEOSArea_r(geos, reader->walkable, &plan->area);
    plan->area *= reader->scale * reader->scale;
    plan->bounds = box_to_metres(reader, ss_polygons_bounds(&reader->polygons, reader->walkable));
    ss_map *unscaled = ss_map_create();
    ss_status status = unscaled ? ss_polygons_enclose(&reader->polygons, reader->walkable,
                                                      SS_RIM_WIDTH / reader->scale, unscaled)
                                : ss_fail_memory(reader->polygons.err);
    for (size_t i = 0; status == SS_OK && i < unscaled->obstacle_count; i++)
        status = add_in_metres(reader, unscaled, &unscaled->obstacles[i], plan->map);
    ss_map_release(unscaled);
    if (status != SS_OK)
        ss_error_prefix(reader->polygons.err, "%s", reader->path);
    return status;
}

static ss_status read_scenario_file(const char *path, const ss_observer *observer,
                                    ss_floor_plan *plan, ss_error *err)
{
    ss_scenario_list list = {0};
    ss_status status = ss_scenario_file_read(path, observer, &list, err);
    if (status == SS_OK) {
        ss_map_release(plan->map);
        plan->map = ss_map_share(list.items[0]->map);
    }
    ss_scenario_list_free(&list);
    return status;
}

/* A transparent pixel is free, as if the picture lay on white paper. */
static bool is_light(void *context, double shade, double opacity)
{
    (void)context;
    return (isnan(opacity) ? shade : 1 - opacity * (1 - shade)) >= 0.5;
}

static ss_status read_picture(ss_plan_reader *reader, double scale, ss_floor_plan *plan)
{
    if (!(scale >= SS_MIN_SCALE && scale <= SS_MAX_SCALE))
        return ss_fail(reader->polygons.err, SS_EUSAGE,
                       "%s: a picture needs a scale; give the metres a pixel, from %g to %g, as in "
                       "--scale 0.05, or "
                       "in a spec, scale = 0.05",
                       reader->path, SS_MIN_SCALE, SS_MAX_SCALE);
    reader->scale = scale;
    SS_TRY(ss_image_plan_read(reader, reader->path, is_light, NULL));
    return make_obstacles(reader, plan);
}

static ss_status read_text(ss_plan_reader *reader, double scale, ss_floor_plan *plan)
{
    ss_error *err = reader->polygons.err;
    ss_text text;
    ss_status status = ss_text_read(reader->path, SS_MAX_SCENARIO_BYTES, &text, err);
    if (status == SS_EINPUT && scale != 0)
        return ss_fail(err, SS_EINPUT, "%s: this is no PNG or PGM; save the picture as one",
                       reader->path);
    SS_TRY(status);
    const text_format *format = text_format_of(&text);
    if (scale != 0)
        status = ss_fail(err, SS_EUSAGE, "%s has its own lengths; a scale is only for a PNG or PGM",
                         reader->path);
    else if (format)
        status = format->read(reader, &text);
    ss_text_free(&text);
    SS_TRY(status);
    plan->format = format ? format->name : "scenario file";
    if (reader->walkable)
        return make_obstacles(reader, plan);
    if (!format)
        SS_TRY(read_scenario_file(reader->path, reader->observer, plan, err));
    plan->bounds = ss_map_bounds(plan->map);
    if (plan->map->obstacle_count == 0)
        return ss_fail(err, SS_EINPUT, "%s:1: there are no obstacles, so this is no floor plan",
                       reader->path);
    return SS_OK;
}

ss_status ss_floor_plan_read(const char *path, double scale, const ss_observer *observer,
                             ss_floor_plan *plan, ss_error *err)
{
    ss_plan_reader reader = {path, observer, .scale = 1};
    *plan = (ss_floor_plan){.format = is_regular_file(path) ? ss_image_format(path) : NULL};
    SS_TRY(ss_polygons_begin(&reader.polygons, err));
    plan->map = reader.map = ss_map_create();
    ss_status status = !plan->map     ? ss_fail_memory(err)
                       : plan->format ? read_picture(&reader, scale, plan)
                                      : read_text(&reader, scale, plan);
    ss_polygons_free(&reader.polygons, reader.walkable);
    ss_polygons_end(&reader.polygons);
    if (status != SS_OK) {
        ss_map_release(plan->map);
        plan->map = NULL;
    }
    return status;
}
