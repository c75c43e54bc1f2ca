#include "report/picture/symbols.h"

#include "core/base/array.h"

#define ENTRY_WIDTH 138.0
#define ENTRY_HEIGHT 17.0

void ss_mark_agent(cairo_t *cairo, ss_vec2 at, double radius, ss_vec2 facing, ss_colour colour,
                   bool is_reference)
{
    ss_canvas_circle(cairo, at, radius);
    ss_canvas_fill(cairo, colour, 1);
    if (radius >= 3) {
        ss_vec2 ahead = ss_scale(facing, 0.6 * radius), back = ss_sub(at, ss_scale(ahead, 0.5));
        ss_vec2 side = ss_scale((ss_vec2){-facing.y, facing.x}, 0.4 * radius);
        ss_canvas_line(cairo, ss_add(back, side), ss_add(at, ahead));
        cairo_line_to(cairo, back.x - side.x, back.y - side.y);
        ss_canvas_fill(cairo, SS_PAPER, 1);
    }
    if (is_reference) {
        double width = ss_clamp(radius / 4, 1.3, 2.5);
        ss_canvas_circle(cairo, at, ss_max(radius - width / 2, 3.5));
        ss_canvas_stroke(cairo, SS_INK, 1, width);
    }
}

void ss_mark_goal(cairo_t *cairo, ss_vec2 at, double size, ss_colour colour)
{
    ss_canvas_line(cairo, (ss_vec2){at.x - size, at.y}, (ss_vec2){at.x, at.y - size});
    cairo_line_to(cairo, at.x + size, at.y);
    cairo_line_to(cairo, at.x, at.y + size);
    cairo_close_path(cairo);
    ss_canvas_fill(cairo, colour, 1);
}

static void add_cross(cairo_t *cairo, ss_vec2 at, double size)
{
    ss_vec2 down = {size, size}, up = {size, -size};
    ss_canvas_line(cairo, ss_sub(at, down), ss_add(at, down));
    ss_canvas_line(cairo, ss_sub(at, up), ss_add(at, up));
}

void ss_mark_collision(cairo_t *cairo, ss_vec2 at, double size)
{
    add_cross(cairo, at, size);
    ss_canvas_stroke(cairo, SS_PAPER, 0.9, size);
    add_cross(cairo, at, size);
    ss_canvas_stroke(cairo, SS_ALERT, 1, size / 2);
}

void ss_mark_interaction(cairo_t *cairo, ss_vec2 at, double size, bool of_reference)
{
    ss_canvas_circle(cairo, at, size);
    ss_canvas_fill(cairo, of_reference ? SS_ALERT : SS_INK, of_reference ? 0.75 : 0.45);
}

void ss_mark_not_arrived(cairo_t *cairo, ss_vec2 at, double radius, ss_vec2 goal, ss_colour colour)
{
    cairo_set_dash(cairo, (double[]){2, 3}, 2, 0);
    ss_canvas_line(cairo, at, goal);
    ss_canvas_stroke(cairo, colour, 0.8, ss_clamp(radius / 5, 0.3, 1));
    cairo_set_dash(cairo, NULL, 0, 0);
    ss_canvas_circle(cairo, at, radius);
    ss_canvas_fill(cairo, colour, 0.45);
    ss_canvas_box(cairo, ss_box_grow(ss_box_at(at), radius + 0.5));
    ss_canvas_stroke(cairo, SS_INK, 1, ss_clamp(radius / 4, 0.5, 1.3));
}

typedef enum symbol {
    START,
    REFERENCE,
    GOAL,
    PATH,
    TRACK,
    COLLISION,
    NOT_ARRIVED,
    INTERACTION,
    REFERENCE_INTERACTION
} symbol;

static const struct {
    symbol symbol;
    unsigned part; /* 0 for always */
    const char *label;
} entries[] = {
    {START, 0, "start, coloured by group"},
    {REFERENCE, 0, "reference agent"},
    {GOAL, 0, "goal"},
    {PATH, SS_LEGEND_PATHS, "shortest path"},
    {NOT_ARRIVED, SS_LEGEND_NO_PATH, "no way to its goal"},
    {TRACK, SS_LEGEND_RUNS, "trajectory, a dot a second"},
    {COLLISION, SS_LEGEND_RUNS, "collision"},
    {NOT_ARRIVED, SS_LEGEND_RUNS, "never arrives"},
    {INTERACTION, SS_LEGEND_INTERACTIONS, "expected interaction"},
    {REFERENCE_INTERACTION, SS_LEGEND_INTERACTIONS, "one of the reference agent"},
};

static void draw_symbol(cairo_t *cairo, symbol kind, ss_vec2 at)
{
    ss_colour colour = ss_series_colour(0);
    if (kind == START || kind == REFERENCE) {
        ss_mark_agent(cairo, at, 5.5, (ss_vec2){1, 0}, colour, kind == REFERENCE);
    } else if (kind == GOAL) {
        ss_mark_goal(cairo, at, 4, colour);
    } else if (kind == COLLISION) {
        ss_mark_collision(cairo, at, 3.2);
    } else if (kind == NOT_ARRIVED) {
        ss_mark_not_arrived(cairo, at, 4.5, at, colour);
    } else if (kind == INTERACTION || kind == REFERENCE_INTERACTION) {
        ss_mark_interaction(cairo, at, 2.5, kind == REFERENCE_INTERACTION);
    } else {
        ss_canvas_line(cairo, (ss_vec2){at.x - 7, at.y}, (ss_vec2){at.x + 7, at.y});
        ss_canvas_stroke(cairo, colour, 1, 1.3);
        for (int side = -1; kind == TRACK && side <= 1; side += 2)
            ss_canvas_circle(cairo, (ss_vec2){at.x + 3.5 * side, at.y}, 1.6);
        ss_canvas_fill(cairo, colour, 1);
    }
}

static bool is_shown(size_t entry, unsigned parts)
{
    return (entries[entry].part & parts) == entries[entry].part;
}

static size_t entries_per_row(double width)
{
    return (size_t)ss_max(width / ENTRY_WIDTH, 1);
}

double ss_legend_height(unsigned parts, double width)
{
    double count = 0;
    for (size_t i = 0; i < SS_COUNT(entries); i++)
        count += is_shown(i, parts);
    return ENTRY_HEIGHT * ceil(count / (double)entries_per_row(width));
}

void ss_legend_draw(cairo_t *cairo, unsigned parts, ss_vec2 corner, double width)
{
    const ss_text_style style = {.size = 8.5, .colour = SS_SOFT_INK, .room = ENTRY_WIDTH - 22};
    for (size_t i = 0, place = 0; i < SS_COUNT(entries); i++) {
        if (!is_shown(i, parts))
            continue;
        size_t row = place / entries_per_row(width), column = place % entries_per_row(width);
        ss_vec2 at = {corner.x + 8 + (double)column * ENTRY_WIDTH,
                      corner.y + ((double)row + 0.5) * ENTRY_HEIGHT};
        draw_symbol(cairo, entries[i].symbol, at);
        ss_canvas_text(cairo, (ss_vec2){at.x + 12, at.y + 3}, style, entries[i].label);
        place++;
    }
}
