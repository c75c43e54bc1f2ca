/* The marks that pictures of scenarios are made of, and their legend. Lengths are in points. */
#ifndef SS_REPORT_PICTURE_SYMBOLS_H
#define SS_REPORT_PICTURE_SYMBOLS_H

#include "report/picture/canvas.h"

/** `facing` is a unit vector on the page. */
void ss_mark_agent(cairo_t *cairo, ss_vec2 at, double radius, ss_vec2 facing, ss_colour colour,
                   bool is_reference);
void ss_mark_goal(cairo_t *cairo, ss_vec2 at, double size, ss_colour colour);
void ss_mark_collision(cairo_t *cairo, ss_vec2 at, double size);
void ss_mark_interaction(cairo_t *cairo, ss_vec2 at, double size, bool of_reference);
/** Marks where an agent stopped, with a dashed line to the goal that it did not reach. */
void ss_mark_not_arrived(cairo_t *cairo, ss_vec2 at, double radius, ss_vec2 goal, ss_colour colour);

/** What a legend explains besides agents and goals. */
enum { SS_LEGEND_PATHS = 1, SS_LEGEND_RUNS = 2, SS_LEGEND_INTERACTIONS = 4, SS_LEGEND_NO_PATH = 8 };

double ss_legend_height(unsigned parts, double width);
void ss_legend_draw(cairo_t *cairo, unsigned parts, ss_vec2 corner, double width);

#endif
