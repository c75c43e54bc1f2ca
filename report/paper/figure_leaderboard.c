/* The leaderboard as a dot plot: each algorithm's share of clean runs, with its interval. */
#include "core/text/table_cells.h"
#include "report/paper/paper.h"
#include "report/picture/plot.h"
#include "study/tables/leaderboard.h"

#define NAME_WIDTH 62.0
#define ROW_HEIGHT 10.0
#define AXIS_HEIGHT 24.0

enum { MOST_ROWS = 50 };

static size_t row_count(const ss_table *board)
{
    size_t count = ss_table_rows(board) - ss_leaderboard_first_overall(board);
    return count < MOST_ROWS ? count : MOST_ROWS;
}

static ss_vec2 place_of(const ss_plot *plot, const ss_table *board, size_t row, const char *column,
                        double y)
{
    return (ss_vec2){ss_plot_place(plot, (ss_vec2){100 * ss_table_get(board, row, column), 0}).x,
                     y};
}

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    (void)err;
    const ss_table *board = data;
    size_t first = ss_leaderboard_first_overall(board), count = row_count(board);
    double bottom = ROW_HEIGHT * (double)count + 2;
    /* The vertical axis has no tick within its range. */
    const ss_plot plot = {cairo, (ss_box){NAME_WIDTH, 1, SS_FIGURE_WIDTH - 3, bottom},
                          (ss_axis){0, 100, .step = 20}, (ss_axis){1, 2, .step = 3}};
    ss_plot_draw_axes(&plot);
    for (size_t row = first; row < first + count; row++) {
        double y = 1 + ROW_HEIGHT * ((double)(row - first) + 0.5);
        ss_canvas_text(
            cairo, (ss_vec2){NAME_WIDTH - 3, y + 2.4},
            (ss_text_style){SS_LABEL_FONT_SIZE, SS_INK, .align = 1, .room = NAME_WIDTH - 4},
            ss_table_get_text(board, row, "algorithm"));
        ss_canvas_line(cairo, (ss_vec2){NAME_WIDTH, y}, (ss_vec2){plot.frame.xmax, y});
        ss_canvas_stroke(cairo, SS_RULE_GREY, 0.5, 0.4);
        if (!isnan(ss_table_get(board, row, "clean_low"))) {
            ss_canvas_line(cairo, place_of(&plot, board, row, "clean_low", y),
                           place_of(&plot, board, row, "clean_high", y));
            ss_canvas_stroke(cairo, ss_series_colour(0), 1, 1);
        }
        ss_plot_mark(cairo, place_of(&plot, board, row, "clean", y),
                     ss_table_get_text(board, row, "unranked") != NULL);
    }
    ss_plot_label(cairo, (ss_vec2){ss_box_centre(plot.frame).x, bottom + AXIS_HEIGHT - 6}, 0,
                  "clean runs (%)");
    return SS_OK;
}

ss_status ss_paper_leaderboard_figure(ss_paper_writer *writer, ss_error *err)
{
    const ss_table *board = writer->tables[SS_PAPER_LEADERBOARD];
    if (!board)
        return SS_OK;
    const ss_figure figure = {
        "leaderboard",
        writer->hard_set ? "Each algorithm's share of clean runs on the hard set, with 95% "
                           "intervals; a square has no rank"
                         : "Each algorithm's share of clean runs, with 95% intervals",
        ROW_HEIGHT * (double)row_count(board) + AXIS_HEIGHT, draw, .data = board};
    return ss_paper_save_figure(writer, figure, err);
}
