/* One scenario, drawn from above in a frame on a page. */
#ifndef SS_REPORT_PICTURE_SCENE_H
#define SS_REPORT_PICTURE_SCENE_H

#include "complexity/interactions/interactions.h"
#include "core/motion/trajectory.h"
#include "report/picture/canvas.h"

typedef struct ss_scene {
    const ss_scenario *scenario;         /* planned */
    const ss_trajectory *trajectory;     /* track i is agent i; NULL for the shortest paths */
    const ss_interactions *interactions; /* or NULL */
    ss_box view;                         /* m: the least that is shown */
    const ss_colour *obstacle_colours;   /* or NULL; 0 leaves an obstacle grey */
    const ss_box *shaded;                /* or NULL: an area to tint, under the obstacles */
    bool hides_paths;
    bool
        ends_with_robot; /* the run was cut short, so the others are not marked as never arriving */
} ss_scene;

/** The part of a planned scenario to show. That is all of it, unless its agents stay in a
 *  small part of a large map and `whole` is not set. */
ss_box ss_scene_view(const ss_scenario *scenario, bool whole);

/** Widens a view to include a run, by about a quarter of its size on each side at most. */
ss_box ss_scene_widen(ss_box view, const ss_trajectory *trajectory);

/** Widens a view to all of a recording, whose starts and ends say little of where people went. */
ss_box ss_scene_include(ss_box view, const ss_trajectory *trajectory);

/** Draws inside `frame` (points), with y upward and a scale bar along the bottom. */
ss_status ss_scene_draw(cairo_t *cairo, ss_box frame, const ss_scene *scene, ss_error *err);

/** Where on the page ss_scene_draw puts a point, given the frame and the view. */
ss_vec2 ss_scene_place(ss_box frame, ss_box view, ss_vec2 point);

/** The part of a frame above its scale bar. */
ss_box ss_scene_ground(ss_box frame);

/** The height of a frame that is `width` wide, for a view `aspect` times as wide as it is high. */
double ss_scene_height(double width, double aspect);

#endif
