#include "report/picture/heat_map.h"

#include "core/base/array.h"
#include "core/text/number.h"
#include "report/picture/scene.h"

#define MARGIN 8.0
#define TITLE_HEIGHT 15.0
#define LEGEND_HEIGHT 36.0
#define FONT_SIZE 8.0

static size_t panel_count(const ss_trouble *trouble)
{
    return trouble->algorithms.count > 0 ? trouble->algorithms.count : 1;
}

/* The plan, and all that agents have passed outside it. */
static ss_box view_of(const ss_trouble *trouble)
{
    ss_box view = ss_map_bounds(trouble->map);
    for (size_t a = 0; a < trouble->algorithms.count; a++) {
        const ss_heat *heat = &trouble->of[a].heat;
        for (size_t i = 0; i < heat->count; i++)
            if (heat->cells[i].passing >= SS_HEAT_EXTRA_AGENTS || trouble->map->obstacle_count == 0)
                view = ss_box_union(
                    view, ss_box_at(ss_scale((ss_vec2){heat->cells[i].x, heat->cells[i].y},
                                             heat->cell_size)));
    }
    if (view.xmin > view.xmax)
        return (ss_box){-1, -1, 1, 1};
    return ss_box_grow(view,
                       ss_max(0.01 * ss_max(view.xmax - view.xmin, view.ymax - view.ymin), 1e-3));
}

static double aspect_of(ss_box view)
{
    return ss_clamp((view.xmax - view.xmin) / (view.ymax - view.ymin), 0.5, 6);
}

size_t ss_heat_map_columns(const ss_trouble *trouble)
{
    double count = (double)panel_count(trouble);
    return (size_t)ss_clamp(round(sqrt(1.6 * count / aspect_of(view_of(trouble)))), 1, count);
}

static ss_vec2 panel_size(ss_box view, double width, size_t columns)
{
    double panel_width = (width - MARGIN) / (double)columns - MARGIN;
    return (ss_vec2){panel_width, ss_scene_height(panel_width, aspect_of(view))};
}

double ss_heat_map_height(const ss_trouble *trouble, double width, size_t columns)
{
    size_t rows = (panel_count(trouble) + columns - 1) / columns;
    double row_height = TITLE_HEIGHT + panel_size(view_of(trouble), width, columns).y + MARGIN;
    return MARGIN + (double)rows * row_height + (trouble->algorithms.count > 0 ? LEGEND_HEIGHT : 0);
}

/* From pale yellow to dark red, which keeps its order in greyscale. */
static ss_colour colour_of(double share)
{
    static const ss_colour stops[] = {0xfffbe6, 0xfed976, 0xfd8d3c, 0xe31a1c, 0x67001f};
    size_t last = SS_COUNT(stops) - 1;
    double along = ss_clamp(share, 0, 0.9999) * (double)last;
    size_t stop = (size_t)along;
    ss_colour colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = stops[stop] >> shift & 255, to = stops[stop + 1] >> shift & 255;
        colour |= (ss_colour)round(from + (to - from) * (along - (double)stop)) << shift;
    }
    return colour;
}

/* Cells of one shade are filled together, so that no seams show between them and files stay small.
 */
static void draw_cells(cairo_t *cairo, ss_box frame, ss_box view, const ss_heat *heat,
                       ss_heat_measure measure, double highest)
{
    enum { SHADES = 24 };
    for (int shade = 0; shade < SHADES; shade++) {
        for (const ss_heat_cell *cell = heat->cells; cell < heat->cells + heat->count; cell++) {
            if ((int)ss_min(SHADES * ss_heat_value(cell, measure) / highest, SHADES - 1) != shade)
                continue;
            ss_box square =
                ss_box_grow(ss_box_at(ss_scale((ss_vec2){cell->x, cell->y}, heat->cell_size)),
                            heat->cell_size / 2);
            ss_vec2 low = ss_scene_place(frame, view,
                                         ss_box_nearest(view, (ss_vec2){square.xmin, square.ymin}));
            ss_vec2 high = ss_scene_place(
                frame, view, ss_box_nearest(view, (ss_vec2){square.xmax, square.ymax}));
            ss_canvas_box(cairo, ss_box_grow((ss_box){low.x, high.y, high.x, low.y}, 0.15));
        }
        ss_canvas_fill(cairo, colour_of((double)shade / (SHADES - 1)), 1);
    }
}

/* A number stands above and to the right of its place, so that it hides none of it. */
static void number_places(cairo_t *cairo, ss_box frame, ss_box view,
                          const ss_algorithm_trouble *trouble, ss_heat_measure measure)
{
    for (size_t i = trouble->place_count[measure]; i-- > 0;) {
        ss_vec2 at = ss_scene_place(frame, view, trouble->places[measure][i].centre);
        ss_vec2 label = ss_box_nearest(ss_box_grow(frame, -6), (ss_vec2){at.x + 11, at.y - 11});
        char number[SS_NUMBER_BYTES];
        ss_format_integer(number, (int64_t)i + 1);
        ss_canvas_line(cairo, at, label);
        ss_canvas_stroke(cairo, SS_INK, 1, 0.6);
        ss_canvas_circle(cairo, label, 5);
        ss_canvas_fill(cairo, SS_INK, 1);
        ss_canvas_text(cairo, (ss_vec2){label.x, label.y + 2.5},
                       (ss_text_style){7, SS_PAPER, .bold = true, .align = 0.5}, number);
    }
}

static void draw_legend(cairo_t *cairo, ss_heat_measure measure, double highest, double top,
                        double width)
{
    static const char *const labels[SS_HEAT_MEASURES] = {"Effort lost by each passing agent, J/kg",
                                                         "Seconds that each passing agent stalls",
                                                         "Collisions of each passing agent"};
    enum { STEPS = 48 };
    double length = ss_min(width - 2 * MARGIN, 220);
    ss_text_style style = {.size = FONT_SIZE, .colour = SS_SOFT_INK};
    ss_canvas_text(cairo, (ss_vec2){MARGIN, top + 7}, style, labels[measure]);
    for (int i = 0; i < STEPS; i++) {
        ss_canvas_box(cairo,
                      (ss_box){MARGIN + length * i / STEPS, top + 11, MARGIN + length, top + 19});
        ss_canvas_fill(cairo, colour_of((double)i / (STEPS - 1)), 1);
    }
    for (int tick = 0; tick <= 2; tick++) {
        char number[SS_NUMBER_BYTES];
        style.align = tick / 2.0;
        ss_format_significant(number, highest * style.align, 3);
        ss_canvas_text(cairo, (ss_vec2){MARGIN + length * style.align, top + 28}, style, number);
    }
}

ss_status ss_heat_map_draw(cairo_t *cairo, const ss_trouble *trouble, double width, size_t columns,
                           ss_error *err)
{
    const ss_scenario empty = {.map = trouble->map};
    const ss_scene scene = {.scenario = &empty, .view = view_of(trouble)};
    ss_heat_measure measure = trouble->options.measure;
    ss_vec2 size = panel_size(scene.view, width, columns);
    double highest = 0;
    for (size_t a = 0; a < trouble->algorithms.count; a++)
        if (trouble->of[a].place_count[measure] > 0)
            highest =
                ss_max(highest, ss_heat_value(trouble->of[a].places[measure][0].cell, measure));
    highest = highest > 0 ? highest : 1;
    for (size_t a = 0; a < panel_count(trouble); a++) {
        size_t row = a / columns;
        ss_vec2 corner = {MARGIN + (double)(a % columns) * (size.x + MARGIN),
                          MARGIN + TITLE_HEIGHT + (double)row * (TITLE_HEIGHT + size.y + MARGIN)};
        ss_box frame = {corner.x, corner.y, corner.x + size.x, corner.y + size.y};
        bool has_heat = a < trouble->algorithms.count;
        ss_canvas_text(cairo, (ss_vec2){corner.x, corner.y - 5},
                       (ss_text_style){9.5, SS_INK, .bold = true, .room = size.x},
                       has_heat ? ss_algorithm_name(trouble->algorithms.items[a])
                                : trouble->options.category);
        if (has_heat)
            draw_cells(cairo, frame, scene.view, &trouble->of[a].heat, measure, highest);
        SS_TRY(ss_scene_draw(cairo, frame, &scene, err));
        if (has_heat)
            number_places(cairo, frame, scene.view, &trouble->of[a], measure);
    }
    if (trouble->algorithms.count > 0)
        draw_legend(cairo, measure, highest,
                    ss_heat_map_height(trouble, width, columns) - LEGEND_HEIGHT, width);
    return SS_OK;
}
