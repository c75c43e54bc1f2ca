/* Parsing a sketch: a behaviour that is given as drawn paths, or as the curve of one metric. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_SKETCH_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_SKETCH_H

#include "analyze/behaviour/episodes.h"
#include "core/text/expr.h"

enum { SS_STROKE_POINTS = 40 };

/** A path's points are evenly spaced along it. A curve's are evenly spaced in time, with their
 *  value in x and 0 in y. */
typedef struct ss_stroke {
    ss_vec2 points[SS_STROKE_POINTS];
} ss_stroke;

typedef struct ss_sketch {
    ss_stroke strokes[SS_MAX_EPISODE_AGENTS];
    size_t stroke_count;
    bool is_curve, may_turn;
    double shortest, longest; /* s */
    double size, similarity;  /* the minimum of each for a match */
} ss_sketch;

/** Parses what follows a sketch's name, which is at `name`. The caller frees *out and, for a
 *  curve, *metric, also after a failure. */
ss_status ss_sketch_parse(ss_cursor *cursor, const ss_cursor *name, ss_sketch **out,
                          ss_expr **metric, ss_error *err);

#endif
