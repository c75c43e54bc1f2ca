/* Points and boxes in the plane, in metres. */
#ifndef SS_CORE_MATH_VEC2_H
#define SS_CORE_MATH_VEC2_H

#include <math.h>
#include <stdbool.h>

typedef struct ss_vec2 {
    double x, y;
} ss_vec2;

typedef struct ss_box {
    double xmin, ymin, xmax, ymax;
} ss_box;

/** The empty box, which is the starting value for a series of ss_box_union calls. */
#define SS_EMPTY_BOX ((ss_box){INFINITY, INFINITY, -INFINITY, -INFINITY})

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double ss_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double ss_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double ss_clamp(double value, double low, double high)
{
    return ss_min(ss_max(value, low), high);
}

static inline ss_vec2 ss_add(ss_vec2 a, ss_vec2 b)
{
    return (ss_vec2){a.x + b.x, a.y + b.y};
}

static inline ss_vec2 ss_sub(ss_vec2 a, ss_vec2 b)
{
    return (ss_vec2){a.x - b.x, a.y - b.y};
}

static inline ss_vec2 ss_scale(ss_vec2 a, double factor)
{
    return (ss_vec2){a.x * factor, a.y * factor};
}

static inline double ss_dot(ss_vec2 a, ss_vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

/** Positive when b points to the left of a. */
static inline double ss_cross(ss_vec2 a, ss_vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

/** The complex product: `a` rotated by the angle of `by`, and scaled by its length. */
static inline ss_vec2 ss_rotate(ss_vec2 a, ss_vec2 by)
{
    return (ss_vec2){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline double ss_length(ss_vec2 a)
{
    return sqrt(ss_dot(a, a));
}

static inline double ss_distance(ss_vec2 a, ss_vec2 b)
{
    return ss_length(ss_sub(a, b));
}

static inline ss_box ss_box_at(ss_vec2 point)
{
    return (ss_box){point.x, point.y, point.x, point.y};
}

static inline ss_vec2 ss_box_centre(ss_box box)
{
    return (ss_vec2){(box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2};
}

static inline ss_box ss_box_grow(ss_box box, double margin)
{
    return (ss_box){box.xmin - margin, box.ymin - margin, box.xmax + margin, box.ymax + margin};
}

static inline ss_box ss_box_union(ss_box a, ss_box b)
{
    return (ss_box){ss_min(a.xmin, b.xmin), ss_min(a.ymin, b.ymin), ss_max(a.xmax, b.xmax),
                    ss_max(a.ymax, b.ymax)};
}

/** Whether two boxes overlap or touch. */
static inline bool ss_boxes_meet(ss_box a, ss_box b)
{
    return a.xmin <= b.xmax && b.xmin <= a.xmax && a.ymin <= b.ymax && b.ymin <= a.ymax;
}

/** The point of the filled box nearest to `point`. */
static inline ss_vec2 ss_box_nearest(ss_box box, ss_vec2 point)
{
    return (ss_vec2){ss_clamp(point.x, box.xmin, box.xmax), ss_clamp(point.y, box.ymin, box.ymax)};
}

#endif
