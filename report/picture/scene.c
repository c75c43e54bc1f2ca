#include "report/picture/scene.h"

#include "analyze/metrics/contacts.h"
#include "core/map/obstacle.h"
#include "core/math/trig.h"
#include "core/motion/outcome.h"
#include "core/motion/track_matching.h"
#include "core/text/number.h"
#include "report/picture/symbols.h"

#include <stdlib.h>

#define SMALL_MAP 30.0     /* m: a map up to this size is always shown whole */
#define SCALE_STRIP 14.0   /* points at the bottom of the frame, for the scale bar */
#define FINEST_STEP 0.75   /* points: a line skips corners that are closer together */
#define FAR_OFF_PAGE 1.0e6 /* points: Cairo's fixed-point numbers overflow at 8e6 */

enum { AREA_TINT = 0xf7f0a0, ARC_SEGMENTS = 12, CROWD = 40 };

typedef struct painter {
    cairo_t *cairo;
    const ss_scenario *scenario;
    ss_vec2 view_centre, page_centre;
    double scale;         /* points a metre */
    double line, opacity; /* of paths and trajectories: finer in a crowd */
    double mark;          /* points: the size of goals and other marks */
    ss_vec2 pen;          /* the last point of the line being drawn */
} painter;

static double longer_side(ss_box box)
{
    return ss_max(box.xmax - box.xmin, box.ymax - box.ymin);
}

static ss_box agent_bounds(const ss_scenario *scenario, size_t index)
{
    const ss_agent *agent = &scenario->agents[index];
    const ss_path *path = &scenario->routes[index].path;
    ss_box bounds = ss_box_at(agent->start);
    for (size_t i = 0; i < agent->goal_count; i++)
        bounds = ss_box_union(bounds, scenario->goals[agent->first_goal + i].box);
    for (size_t i = 0; i < path->count; i++) {
        const ss_turn *turn = &path->turns[i];
        ss_vec2 middle = ss_path_point(path, (turn->enter_distance + turn->leave_distance) / 2);
        bounds = ss_box_union(bounds, ss_box_at(middle));
    }
    return ss_box_grow(bounds, agent->radius);
}

ss_box ss_scene_view(const ss_scenario *scenario, bool whole)
{
    ss_box used = SS_EMPTY_BOX;
    for (size_t i = 0; i < scenario->agent_count; i++)
        used = ss_box_union(used, agent_bounds(scenario, i));
    ss_box all = ss_box_union(used, ss_scenario_bounds(scenario));
    if (whole || longer_side(all) <= ss_max(1.5 * longer_side(used), SMALL_MAP))
        return ss_box_grow(all, 0.03 * longer_side(all));
    return ss_box_grow(used, ss_max(0.12 * longer_side(used), 2));
}

ss_box ss_scene_widen(ss_box view, const ss_trajectory *trajectory)
{
    double size = longer_side(view);
    ss_box widest = ss_box_grow(view, size / 4), run = SS_EMPTY_BOX;
    for (size_t i = 0; i < trajectory->count; i++)
        for (size_t k = 0; k < trajectory->tracks[i].count; k++) {
            ss_vec2 position = trajectory->tracks[i].samples[k].position;
            run = ss_box_union(run, ss_box_at(ss_box_nearest(widest, position)));
        }
    return ss_box_union(view, ss_box_grow(run, 0.03 * size));
}

ss_box ss_scene_include(ss_box view, const ss_trajectory *trajectory)
{
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        for (size_t k = 0; k < track->count; k++)
            view = ss_box_union(view,
                                ss_box_grow(ss_box_at(track->samples[k].position), track->radius));
    }
    return view;
}

double ss_scene_height(double width, double aspect)
{
    return round(width / aspect) + SCALE_STRIP;
}

/* Converts in doubles, not with Cairo's matrix, so that very large coordinates stay precise. */
static ss_vec2 to_page(const painter *p, ss_vec2 point)
{
    ss_vec2 offset = ss_scale(ss_sub(point, p->view_centre), p->scale);
    return (ss_vec2){ss_clamp(p->page_centre.x + offset.x, -FAR_OFF_PAGE, FAR_OFF_PAGE),
                     ss_clamp(p->page_centre.y - offset.y, -FAR_OFF_PAGE, FAR_OFF_PAGE)};
}

static ss_box box_to_page(const painter *p, ss_box box)
{
    return ss_box_union(ss_box_at(to_page(p, (ss_vec2){box.xmin, box.ymin})),
                        ss_box_at(to_page(p, (ss_vec2){box.xmax, box.ymax})));
}

static ss_colour colour_of(const painter *p, size_t agent)
{
    return ss_series_colour((uint32_t)p->scenario->agents[agent].group);
}

static double radius_of(const painter *p, size_t agent)
{
    return ss_max(p->scenario->agents[agent].radius * p->scale, 1.2);
}

static void line_to(painter *p, ss_vec2 point, bool is_required)
{
    ss_vec2 at = to_page(p, point);
    if (!is_required && ss_distance(at, p->pen) < FINEST_STEP)
        return;
    cairo_line_to(p->cairo, at.x, at.y);
    p->pen = at;
}

static void outline_obstacle(painter *p, const ss_obstacle *obstacle)
{
    if (obstacle->shape == SS_SHAPE_BOX) {
        ss_canvas_box(p->cairo, box_to_page(p, obstacle->box));
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(obstacle);
        ss_canvas_circle(p->cairo, to_page(p, circle.centre),
                         ss_min(circle.radius * p->scale, FAR_OFF_PAGE));
    } else {
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            line_to(p, p->scenario->map->vertices[obstacle->first_vertex + i], true);
        cairo_close_path(p->cairo);
    }
}

static void draw_obstacles(painter *p, ss_box frame, const ss_colour *colours)
{
    const ss_map *map = p->scenario->map;
    for (size_t i = 0; i < map->obstacle_count; i++) {
        if (!ss_boxes_meet(frame, box_to_page(p, map->obstacles[i].box)))
            continue;
        ss_colour colour = colours && colours[i] ? colours[i] : SS_OBSTACLE_GREY;
        outline_obstacle(p, &map->obstacles[i]);
        ss_canvas_fill(p->cairo, colour, 1);
        /* The outline closes the seams between neighbours, and shows walls of no thickness. */
        outline_obstacle(p, &map->obstacles[i]);
        ss_canvas_stroke(p->cairo, colour, 1, 0.7);
    }
}

static void stroke_agent_line(const painter *p, size_t agent)
{
    if (agent == 0)
        ss_canvas_stroke(p->cairo, p->opacity < 1 ? SS_INK : colour_of(p, 0), 1,
                         ss_max(1.7 * p->line, 1.2));
    else
        ss_canvas_stroke(p->cairo, colour_of(p, agent), p->opacity, p->line);
}

static void draw_path(painter *p, size_t agent)
{
    const ss_path *path = &p->scenario->routes[agent].path;
    for (size_t i = 0; i < path->count; i++) {
        const ss_turn *turn = &path->turns[i];
        double step = (turn->leave_distance - turn->enter_distance) / ARC_SEGMENTS;
        line_to(p, turn->enter, true);
        for (int k = 1; step > 0 && k <= ARC_SEGMENTS; k++)
            line_to(p, ss_path_point(path, turn->enter_distance + k * step), false);
    }
    stroke_agent_line(p, agent);
}

static void draw_track(painter *p, size_t agent, const ss_track *track)
{
    for (size_t i = 0; i < track->count; i++) {
        bool begins = i == 0 || ss_track_has_gap(track, i - 1);
        if (begins)
            cairo_new_sub_path(p->cairo);
        line_to(p, track->samples[i].position,
                begins || i + 1 == track->count || ss_track_has_gap(track, i));
    }
    stroke_agent_line(p, agent);
    double dot = (agent == 0 ? 1.6 : 1.25) * p->line;
    if (p->opacity < 1 || p->scenario->agents[agent].speed * p->scale < 3 * dot)
        return;
    const double rounding = 1e-6;             /* s */
    for (size_t i = 1; i < track->count; i++) /* the first sample of each second */
        if (floor(track->samples[i].time + rounding) > floor(track->samples[i - 1].time + rounding))
            ss_canvas_circle(p->cairo, to_page(p, track->samples[i].position), dot);
    ss_canvas_fill(p->cairo, colour_of(p, agent), 1);
}

static void draw_goals(const painter *p, size_t index)
{
    const ss_agent *agent = &p->scenario->agents[index];
    for (size_t i = 0; i < agent->goal_count; i++) {
        ss_box box = box_to_page(p, p->scenario->goals[agent->first_goal + i].box);
        if (longer_side(box) > p->mark) {
            ss_canvas_box(p->cairo, box);
            ss_canvas_stroke(p->cairo, colour_of(p, index), 1, 0.8);
        }
        double size = i + 1 == agent->goal_count ? p->mark : 0.7 * p->mark;
        if (index == 0)
            ss_mark_goal(p->cairo, ss_box_centre(box), size + 1.6, SS_INK);
        ss_mark_goal(p->cairo, ss_box_centre(box), size, colour_of(p, index));
    }
}

static void draw_start(const painter *p, size_t index)
{
    const ss_agent *agent = &p->scenario->agents[index];
    ss_vec2 facing = ss_direction(-agent->heading);
    ss_mark_agent(p->cairo, to_page(p, agent->start), radius_of(p, index), facing,
                  colour_of(p, index), index == 0);
}

/* Marks the agent if its run ends short of a goal or, without a run, if it has no path. */
static void draw_if_not_arrived(const painter *p, size_t index, const ss_trajectory *trajectory)
{
    const ss_agent *agent = &p->scenario->agents[index];
    size_t missed = agent->goal_count - (p->scenario->routes[index].path.count == 0);
    ss_vec2 end = agent->start;
    if (trajectory && trajectory->tracks[index].count > 0) {
        const ss_track *track = &trajectory->tracks[index];
        missed = ss_goals_reached(p->scenario, index, track);
        end = track->samples[track->count - 1].position;
    }
    if (missed == agent->goal_count)
        return;
    ss_vec2 goal = ss_box_centre(p->scenario->goals[agent->first_goal + missed].box);
    ss_mark_not_arrived(p->cairo, to_page(p, end), radius_of(p, index), to_page(p, goal),
                        colour_of(p, index));
}

/* Shows where a person is at the end of a robot's episode, unless the person has left. */
static void draw_last_place(const painter *p, size_t index, const ss_trajectory *trajectory)
{
    const ss_track *track = &trajectory->tracks[index];
    if (track->count == 0 || track->count < trajectory->tracks[0].count)
        return;
    ss_canvas_circle(p->cairo, to_page(p, track->samples[track->count - 1].position),
                     radius_of(p, index));
    ss_canvas_fill(p->cairo, colour_of(p, index), 0.3);
}

/* A crowd has millions of marks, so only a few are drawn in each 1 by 1 point cell. */
typedef struct mark_tally {
    ss_box frame;
    size_t columns;
    uint8_t *counts;
} mark_tally;

static mark_tally create_tally(ss_box frame)
{
    size_t columns = (size_t)(frame.xmax - frame.xmin) + 1;
    return (mark_tally){frame, columns, calloc((size_t)(frame.ymax - frame.ymin) + 1, columns)};
}

static bool has_room(mark_tally *tally, ss_vec2 at, uint8_t most)
{
    if (!ss_boxes_meet(tally->frame, ss_box_at(at)))
        return false;
    uint8_t *count = &tally->counts[(size_t)(at.y - tally->frame.ymin) * tally->columns +
                                    (size_t)(at.x - tally->frame.xmin)];
    return *count < most && ++*count;
}

static ss_status draw_interactions(const painter *p, ss_box frame,
                                   const ss_interactions *interactions, bool of_reference,
                                   ss_error *err)
{
    mark_tally tally = create_tally(frame);
    if (!tally.counts)
        return ss_fail_memory(err);
    double smallest = interactions->count <= CROWD ? 1.5 : 0.5;
    for (size_t i = 0; i < interactions->count; i++) {
        ss_vec2 at = to_page(p, interactions->items[i].position);
        if ((interactions->items[i].agents[0] == 0) == of_reference && has_room(&tally, at, 2))
            ss_mark_interaction(p->cairo, at, ss_clamp(0.11 * p->scale, smallest, 3), of_reference);
    }
    free(tally.counts);
    return SS_OK;
}

static ss_status draw_collisions(const painter *p, ss_box frame, const ss_trajectory *trajectory,
                                 ss_error *err)
{
    mark_tally tally = create_tally(frame);
    if (!tally.counts)
        return ss_fail_memory(err);
    ss_places places = {0};
    ss_status status = ss_collision_places(p->scenario, trajectory, &places, err);
    for (size_t i = 0; i < places.count; i++)
        if (has_room(&tally, to_page(p, places.items[i].place), 1))
            ss_mark_collision(p->cairo, to_page(p, places.items[i].place), 0.85 * p->mark);
    free(places.items);
    free(tally.counts);
    return status;
}

/* The longest of 1, 2, 5, 10, 20 ... metres, or of their fractions, within a quarter of the width.
 */
static void draw_scale_bar(const painter *p, ss_box frame)
{
    double room = (frame.xmax - frame.xmin) / 4 / p->scale, power = 1e-6;
    while (power * 10 <= room)
        power *= 10;
    double metres = power * (room >= 5 * power ? 5 : room >= 2 * power ? 2 : 1);
    ss_vec2 left = {frame.xmin + 6, frame.ymax - SCALE_STRIP / 2};
    ss_vec2 right = {left.x + metres * p->scale, left.y}, tick = {0, 2.5};
    ss_canvas_line(p->cairo, left, right);
    ss_canvas_line(p->cairo, ss_sub(left, tick), ss_add(left, tick));
    ss_canvas_line(p->cairo, ss_sub(right, tick), ss_add(right, tick));
    ss_canvas_stroke(p->cairo, SS_SOFT_INK, 1, 0.8);
    char number[SS_NUMBER_BYTES], label[SS_NUMBER_BYTES + 2];
    ss_format_significant(number, metres, 10);
    snprintf(label, sizeof label, "%s m", number);
    ss_canvas_text(p->cairo, (ss_vec2){right.x + 4, right.y + 2.7},
                   (ss_text_style){.size = 7.5, .colour = SS_SOFT_INK}, label);
}

/* Each layer ends with the reference agent, so that it lies on top. */
static ss_status draw_layers(painter *p, ss_box frame, const ss_scene *scene, ss_error *err)
{
    size_t count = scene->scenario->agent_count;
    if (scene->shaded) {
        ss_canvas_box(p->cairo, box_to_page(p, *scene->shaded));
        ss_canvas_fill(p->cairo, AREA_TINT, 1);
    }
    draw_obstacles(p, frame, scene->obstacle_colours);
    for (size_t i = count; i-- > 0;)
        if (scene->trajectory)
            draw_track(p, i, &scene->trajectory->tracks[i]);
        else if (!scene->hides_paths)
            draw_path(p, i);
    for (size_t i = count; i-- > 0;)
        draw_start(p, i);
    for (size_t i = count; i-- > 0;)
        draw_goals(p, i);
    if (scene->interactions) {
        SS_TRY(draw_interactions(p, frame, scene->interactions, false, err));
        SS_TRY(draw_interactions(p, frame, scene->interactions, true, err));
    }
    for (size_t i = count; i-- > 0;)
        if (i > 0 && scene->ends_with_robot && scene->trajectory)
            draw_last_place(p, i, scene->trajectory);
        else
            draw_if_not_arrived(p, i, scene->trajectory);
    return scene->trajectory ? draw_collisions(p, frame, scene->trajectory, err) : SS_OK;
}

ss_box ss_scene_ground(ss_box frame)
{
    return (ss_box){frame.xmin, frame.ymin, frame.xmax, frame.ymax - SCALE_STRIP};
}

static painter painter_for(ss_box frame, ss_box view)
{
    ss_box ground = ss_scene_ground(frame);
    return (painter){.view_centre = ss_box_centre(view),
                     .page_centre = ss_box_centre(ground),
                     .scale = ss_min((ground.xmax - ground.xmin) / (view.xmax - view.xmin),
                                     (ground.ymax - ground.ymin) / (view.ymax - view.ymin))};
}

ss_vec2 ss_scene_place(ss_box frame, ss_box view, ss_vec2 point)
{
    painter p = painter_for(frame, view);
    return to_page(&p, point);
}

ss_status ss_scene_draw(cairo_t *cairo, ss_box frame, const ss_scene *scene, ss_error *err)
{
    ss_box ground = ss_scene_ground(frame);
    bool is_crowd = scene->scenario->agent_count > CROWD;
    painter p = painter_for(frame, scene->view);
    p.cairo = cairo;
    p.scenario = scene->scenario;
    p.opacity = is_crowd ? 0.4 : 1;
    p.line = is_crowd ? 0.45 : ss_clamp(longer_side(ground) / 280, 0.85, 1.5);
    p.mark = is_crowd ? 1.6 : ss_clamp(longer_side(ground) / 80, 3, 5);
    cairo_save(cairo);
    ss_canvas_box(cairo, ground);
    cairo_clip(cairo);
    ss_status status = draw_layers(&p, ground, scene, err);
    cairo_restore(cairo);
    ss_canvas_box(cairo, ground);
    ss_canvas_stroke(cairo, SS_RULE_GREY, 1, 0.6);
    draw_scale_bar(&p, frame);
    return status;
}
