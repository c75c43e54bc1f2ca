#include "report/picture/world_frame.h"

#include "core/map/obstacle.h"
#include "core/math/trig.h"
#include "report/picture/scene.h"
#include "report/picture/symbols.h"

enum { LEAST_SIDE = 16, MOST_SIDE = 4096, OBSTACLE_GREY = 0xb4b8bd };

typedef struct frame {
    cairo_t *cairo;
    ss_vec2 centre; /* m */
    double side;    /* pixels */
    double scale;   /* pixels a metre */
} frame;

static ss_vec2 to_pixels(const frame *f, ss_vec2 point)
{
    const double far_off = 1e6; /* Cairo's fixed-point numbers overflow at 8e6 */
    ss_vec2 offset = ss_scale(ss_sub(point, f->centre), f->scale);
    return (ss_vec2){ss_clamp(f->side / 2 + offset.x, -far_off, far_off),
                     ss_clamp(f->side / 2 - offset.y, -far_off, far_off)};
}

static void draw_obstacles(const frame *f, const ss_map *map)
{
    for (const ss_obstacle *shape = map->obstacles; shape < map->obstacles + map->obstacle_count;
         shape++) {
        ss_circle circle = ss_obstacle_circle(shape);
        if (shape->shape == SS_SHAPE_CIRCLE)
            ss_canvas_circle(f->cairo, to_pixels(f, circle.centre), circle.radius * f->scale);
        for (size_t edge = 0; edge < ss_obstacle_edge_count(shape); edge++) {
            ss_vec2 corner = to_pixels(f, ss_obstacle_edge(map, shape, edge).from);
            cairo_line_to(f->cairo, corner.x, corner.y);
        }
        cairo_close_path(f->cairo);
        /* The outline shows walls of no thickness. */
        cairo_path_t *outline = cairo_copy_path(f->cairo);
        ss_canvas_fill(f->cairo, OBSTACLE_GREY, 1);
        cairo_append_path(f->cairo, outline);
        ss_canvas_stroke(f->cairo, OBSTACLE_GREY, 1, 1);
        cairo_path_destroy(outline);
    }
}

static void draw_rays(const frame *f, const ss_world_view *view)
{
    ss_vec2 origin = view->bodies[0].position;
    for (size_t ray = 0; ray < view->rays; ray++) {
        ss_vec2 direction =
            ss_rotate(view->heading, ss_direction(2 * M_PI * (double)ray / (double)view->rays));
        ss_canvas_line(f->cairo, to_pixels(f, origin),
                       to_pixels(f, ss_point_along(origin, direction, view->ray_lengths[ray])));
    }
    ss_canvas_stroke(f->cairo, ss_series_colour(1), 0.35, 1);
}

static void draw_bodies(const frame *f, const ss_world_view *view)
{
    for (size_t i = view->body_count; i-- > 0;) {
        const ss_body *body = &view->bodies[i];
        ss_vec2 facing = i == 0 ? view->heading : ss_direction(ss_angle(body->velocity));
        ss_mark_agent(f->cairo, to_pixels(f, body->position), ss_max(body->radius * f->scale, 1.2),
                      (ss_vec2){facing.x, -facing.y}, ss_series_colour(i == 0), i == 0);
    }
    if (view->end == SS_EPISODE_COLLISION)
        ss_mark_collision(f->cairo, to_pixels(f, view->bodies[0].position), f->side / 50);
}

static void copy_pixels(cairo_surface_t *surface, size_t side, uint8_t *pixels)
{
    cairo_surface_flush(surface);
    const uint32_t *data = (const void *)cairo_image_surface_get_data(surface);
    size_t stride = (size_t)cairo_image_surface_get_stride(surface) / sizeof *data;
    for (size_t y = 0; y < side; y++)
        for (size_t x = 0; x < side; x++)
            for (int shift = 16; shift >= 0; shift -= 8)
                *pixels++ = (uint8_t)(data[y * stride + x] >> shift);
}

ss_status ss_world_frame_draw(const ss_world_view *view, size_t side, uint8_t *pixels,
                              ss_error *err)
{
    if (side < LEAST_SIDE || side > MOST_SIDE)
        return ss_fail(err, SS_EUSAGE, "a picture's side is %d to %d pixels, not %zu", LEAST_SIDE,
                       MOST_SIDE, side);
    ss_box area = view->scenario ? ss_scene_view(view->scenario, false) : view->area;
    double width = 1.1 * ss_max(area.xmax - area.xmin, area.ymax - area.ymin);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)side, (int)side);
    frame f = {cairo_create(surface), ss_box_centre(area), (double)side, (double)side / width};
    ss_canvas_box(f.cairo, (ss_box){0, 0, f.side, f.side});
    ss_canvas_fill(f.cairo, SS_PAPER, 1);
    if (view->scenario)
        draw_obstacles(&f, view->scenario->map);
    draw_rays(&f, view);
    ss_mark_goal(f.cairo, to_pixels(&f, view->goal), f.side / 60, ss_series_colour(1));
    draw_bodies(&f, view);
    bool drawn = cairo_status(f.cairo) == CAIRO_STATUS_SUCCESS;
    if (drawn)
        copy_pixels(surface, side, pixels);
    cairo_destroy(f.cairo);
    cairo_surface_destroy(surface);
    return drawn ? SS_OK : ss_fail_memory(err);
}
