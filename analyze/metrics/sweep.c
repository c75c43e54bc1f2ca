#include "analyze/metrics/sweep.h"

#include "core/base/array.h"
#include "core/map/obstacle.h"

#include <stdlib.h>

/* A part of a straight way, as shares of it. It is empty if `first` is above `last`. */
typedef struct part {
    double first, last;
} part;

static const part whole = {0, 1}, nothing = {INFINITY, -INFINITY};

static bool is_empty(part p)
{
    return p.first > p.last;
}

static part common(part a, part b)
{
    part both = {ss_max(a.first, b.first), ss_min(a.last, b.last)};
    return is_empty(both) ? nothing : both;
}

static part hull(part a, part b)
{
    return (part){ss_min(a.first, b.first), ss_max(a.last, b.last)};
}

/* Where a value that changes steadily from `from` to `to` lies between `low` and `high`. */
static part part_between(double from, double to, double low, double high)
{
    if (from == to)
        return from >= low && from <= high ? whole : nothing;
    double a = (low - from) / (to - from), b = (high - from) / (to - from);
    return common(whole, (part){ss_min(a, b), ss_max(a, b)});
}

/* The ends are tested by themselves, so that two ways that share an end agree about it. */
static part part_in_circle(ss_segment way, ss_vec2 centre, double radius)
{
    double squared = radius * radius;
    bool begins_in = ss_distance_squared(way.from, centre) < squared;
    bool ends_in = ss_distance_squared(way.to, centre) < squared;
    if (begins_in && ends_in)
        return whole;
    if (!begins_in && !ends_in && ss_segment_distance_squared(way, centre) >= squared)
        return nothing;
    ss_vec2 span = ss_sub(way.to, way.from), offset = ss_sub(centre, way.from);
    double length = ss_length(span);
    if (length == 0)
        return nothing;
    double along = ss_dot(offset, span) / length, aside = ss_cross(offset, span) / length;
    double half = sqrt(ss_max(squared - aside * aside, 0));
    return (part){begins_in ? 0 : ss_clamp((along - half) / length, 0, 1),
                  ends_in ? 1 : ss_clamp((along + half) / length, 0, 1)};
}

/* The points near an edge are two circles and a rectangle, which together are convex. */
static part part_near_edge(ss_segment way, ss_segment edge, double limit)
{
    part near = hull(part_in_circle(way, edge.from, limit), part_in_circle(way, edge.to, limit));
    double length = ss_distance(edge.from, edge.to);
    if (length == 0)
        return near;
    ss_vec2 unit = ss_scale(ss_sub(edge.to, edge.from), 1 / length);
    ss_vec2 from = ss_sub(way.from, edge.from), to = ss_sub(way.to, edge.from);
    return hull(near,
                common(part_between(ss_dot(from, unit), ss_dot(to, unit), 0, length),
                       part_between(ss_cross(from, unit), ss_cross(to, unit), -limit, limit)));
}

static double mix(double from, double to, double share)
{
    return share >= 1 ? to : from + share * (to - from);
}

static ss_vec2 point_at(ss_segment way, double share)
{
    return (ss_vec2){mix(way.from.x, way.to.x, share), mix(way.from.y, way.to.y, share)};
}

static double share_at(const ss_leg *leg, double time)
{
    return time >= leg->end     ? 1
           : time <= leg->start ? 0
                                : (time - leg->start) / (leg->end - leg->start);
}

ss_vec2 ss_leg_position(const ss_leg *leg, double time)
{
    return point_at((ss_segment){leg->from, leg->to}, share_at(leg, time));
}

static double height_above(const ss_leg *a, const ss_leg *b, double time)
{
    return mix(a->heights[0], a->heights[1], share_at(a, time)) -
           mix(b->heights[0], b->heights[1], share_at(b, time));
}

bool ss_legs_come_close(const ss_leg *a, const ss_leg *b, double limit, ss_close_span *span)
{
    double start = ss_max(a->start, b->start), end = ss_min(a->end, b->end);
    if (start > end || a->floor != b->floor)
        return false;
    const ss_vec2 origin = {0, 0};
    ss_segment way = {ss_sub(ss_leg_position(a, start), ss_leg_position(b, start)),
                      ss_sub(ss_leg_position(a, end), ss_leg_position(b, end))};
    part close = part_in_circle(way, origin, limit);
    if (is_empty(close))
        return false;
    double above = height_above(a, b, start), later = height_above(a, b, end);
    if (isfinite(above + later))
        close = common(close, part_between(above, later, -SS_MEETING_HEIGHT, SS_MEETING_HEIGHT));
    if (is_empty(close))
        return false;
    way = (ss_segment){point_at(way, close.first), point_at(way, close.last)};
    *span = (ss_close_span){mix(start, end, close.first), mix(start, end, close.last),
                            sqrt(ss_segment_distance_squared(way, origin))};
    return true;
}

static bool add_span(ss_close_spans *spans, const ss_leg *leg, part close, double least)
{
    if (!SS_RESERVE(spans->items, spans->capacity, spans->count + 1))
        return false;
    spans->items[spans->count++] = (ss_close_span){mix(leg->start, leg->end, close.first),
                                                   mix(leg->start, leg->end, close.last), least};
    return true;
}

static int earlier_first(const void *a, const void *b)
{
    double first = ((const ss_close_span *)a)->start, second = ((const ss_close_span *)b)->start;
    return (first > second) - (first < second);
}

static bool is_inside(const ss_leg *leg, const ss_map *map, size_t obstacle, double time)
{
    return ss_obstacle_distance(map, obstacle, ss_leg_position(leg, time)) == 0;
}

/* Between two spans the centre is far from all edges, so it is inside all the time or never. */
static void join_spans(const ss_leg *leg, const ss_map *map, size_t obstacle, ss_close_spans *spans)
{
    if (spans->count < 2)
        return;
    qsort(spans->items, spans->count, sizeof *spans->items, earlier_first);
    ss_close_span *last = spans->items;
    for (const ss_close_span *next = last + 1; next < spans->items + spans->count; next++)
        if (next->start <= last->end ||
            is_inside(leg, map, obstacle, (last->end + next->start) / 2))
            *last = (ss_close_span){last->start, ss_max(last->end, next->end),
                                    ss_min(last->least, next->least)};
        else
            *++last = *next;
    spans->count = (size_t)(last + 1 - spans->items);
}

bool ss_leg_near_obstacle(const ss_leg *leg, const ss_map *map, size_t obstacle, double limit,
                          ss_close_spans *spans)
{
    const ss_obstacle *shape = &map->obstacles[obstacle];
    ss_segment way = {leg->from, leg->to};
    spans->count = 0;
    if (shape->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(shape);
        part close = part_in_circle(way, circle.centre, circle.radius + limit);
        double least = sqrt(ss_segment_distance_squared(way, circle.centre)) - circle.radius;
        return is_empty(close) || add_span(spans, leg, close, ss_max(least, 0));
    }
    ss_box area = ss_box_grow(ss_segment_box(way), limit);
    for (size_t i = 0; i < ss_obstacle_edge_count(shape); i++) {
        ss_segment edge = ss_obstacle_edge(map, shape, i);
        part close =
            ss_boxes_meet(area, ss_segment_box(edge)) ? part_near_edge(way, edge, limit) : nothing;
        if (!is_empty(close) &&
            !add_span(spans, leg, close, sqrt(ss_segments_gap_squared(way, edge))))
            return false;
    }
    if ((is_inside(leg, map, obstacle, leg->start) && !add_span(spans, leg, (part){0, 0}, 0)) ||
        (is_inside(leg, map, obstacle, leg->end) && !add_span(spans, leg, (part){1, 1}, 0)))
        return false;
    join_spans(leg, map, obstacle, spans);
    return true;
}
