/* A floor plan, bare or with a panel of heat for each algorithm. Lengths are in points. */
#ifndef SS_REPORT_PICTURE_HEAT_MAP_H
#define SS_REPORT_PICTURE_HEAT_MAP_H

#include "report/picture/canvas.h"
#include "study/inspect/trouble.h"

/** The height of the picture at that width, with `columns` panels in a row. */
double ss_heat_map_height(const ss_trouble *trouble, double width, size_t columns);

/** The panels in a row that suit a screen. */
size_t ss_heat_map_columns(const ss_trouble *trouble);

/** Draws from the top left corner of the page. All panels share one colour scale, and number their
 *  worst places. With no algorithms, it draws the map alone, under the category's name. */
ss_status ss_heat_map_draw(cairo_t *cairo, const ss_trouble *trouble, double width, size_t columns,
                           ss_error *err);

#endif
