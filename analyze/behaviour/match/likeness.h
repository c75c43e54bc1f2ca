/* Comparing drawn strokes with walked ones, regardless of their position and scale. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_LIKENESS_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_LIKENESS_H

#include "analyze/behaviour/language/sketch.h"

/** The least-squares similarity transform from drawn strokes to walked ones. */
typedef struct ss_overlay {
    ss_vec2 drawn_centre, walked_centre;
    ss_vec2 factor; /* rotation and scale, as a complex number */
    double spread;  /* root mean square distance of the walked points from their centre */
} ss_overlay;

ss_overlay ss_overlay_fit(const ss_stroke *drawn, const ss_stroke *walked, size_t count,
                          bool may_turn);
ss_vec2 ss_overlay_place(const ss_overlay *overlay, ss_vec2 drawn);

/** Root mean square distance between the walked stroke and the transformed drawn one. */
double ss_overlay_error(const ss_overlay *overlay, const ss_stroke *drawn, const ss_stroke *walked);

/** Normalised correlation, at most 1, of the points of two strokes about their own centres; with
 *  `steps`, of the steps between the points. NAN if a stroke is a point. */
double ss_overlay_correlation(const ss_overlay *overlay, const ss_stroke *drawn,
                              const ss_stroke *walked, bool steps);

/** The greatest distance between two of the points. */
double ss_strokes_extent(const ss_stroke *strokes, size_t count);

#endif
