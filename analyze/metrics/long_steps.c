#include "analyze/metrics/long_steps.h"

#include "core/base/array.h"
#include "core/math/geometry.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

#define SIZE_CLASS 3.0 /* the ratio of the largest mover in one grid to the smallest */

enum { MOST_INSTANTS = 40 };

/* A disc with its legs in the period. */
typedef struct ss_mover {
    const ss_disc *disc;
    size_t first_leg, end_leg;
    ss_box box;  /* around all that it covers */
    double size; /* m: half the box's longer side */
} mover;

/* Times that count as equal to an end of the period become exactly that. */
static double snapped(const ss_long_steps *s, double time)
{
    return ss_same_time(time, s->end) ? s->end : ss_same_time(time, s->start) ? s->start : time;
}

/* Adds the part of a step from `start` to `end` that lies in the period. */
static void add_leg(ss_long_steps *s, const ss_leg *step, ss_level from, ss_level to, double start,
                    double end)
{
    start = ss_max(start, s->start);
    end = ss_min(end, s->end);
    if (start > end)
        return;
    if (!SS_RESERVE(s->legs, s->leg_capacity, s->leg_count + 1)) {
        s->log->out_of_memory = true;
        return;
    }
    double seconds = step->end - step->start;
    double first = seconds > 0 ? (start - step->start) / seconds : 0;
    double last = seconds > 0 ? (end - step->start) / seconds : 0;
    s->legs[s->leg_count++] = (ss_leg){
        start,
        end,
        ss_leg_position(step, start),
        ss_leg_position(step, end),
        {ss_level_between(from, to, first).height, ss_level_between(from, to, last).height},
        ss_level_between(from, to, (first + last) / 2).floor};
}

/* A sample that has no step on either side in the period becomes a leg that lasts no time. */
static void add_legs(ss_long_steps *s, const ss_track *track, size_t first)
{
    bool reached = false;
    for (size_t k = first; k < track->count && snapped(s, track->samples[k].time) <= s->end; k++) {
        double time = snapped(s, track->samples[k].time);
        bool walks = k + 1 < track->count && !ss_track_has_gap(track, k) && time < s->end;
        if (walks || (!reached && time > s->start)) {
            size_t next = k + walks;
            ss_leg step = {.start = time,
                           .end = snapped(s, track->samples[next].time),
                           .from = track->samples[k].position,
                           .to = track->samples[next].position};
            ss_level from = ss_track_level(track, k), to = ss_track_level(track, next);
            double change = from.floor == to.floor ? step.end : (step.start + step.end) / 2;
            add_leg(s, &step, from, to, step.start, change);
            if (change < step.end)
                add_leg(s, &step, from, to, change, step.end);
        }
        reached = walks;
    }
}

static void add_mover(ss_long_steps *s, const ss_disc *disc)
{
    mover m = {.disc = disc, .first_leg = s->leg_count, .box = SS_EMPTY_BOX};
    add_legs(s, &s->tracks[disc->track], disc->sample);
    m.end_leg = s->leg_count;
    for (size_t i = m.first_leg; i < m.end_leg; i++)
        m.box = ss_box_union(m.box, ss_segment_box((ss_segment){s->legs[i].from, s->legs[i].to}));
    m.box = ss_box_grow(m.box, disc->radius);
    m.size = ss_max(m.box.xmax - m.box.xmin, m.box.ymax - m.box.ymin) / 2;
    if (m.end_leg > m.first_leg)
        s->movers[s->mover_count++] = m;
}

/* The search for the contacts of a mover with another, or with an obstacle. */
typedef struct meeting {
    ss_long_steps *steps;
    const mover *a, *b; /* for an obstacle, `b` is `a` */
    size_t obstacle;
    bool is_open;
    ss_close_span span; /* if it is open: the contact so far */
} meeting;

static double reach_of(const meeting *m)
{
    return m->a->disc->radius + (m->b == m->a ? 0 : m->b->disc->radius);
}

static void close_contact(meeting *m)
{
    const ss_long_steps *s = m->steps;
    double depth = reach_of(m) - m->span.least;
    if (m->is_open)
        ss_contact_log_add(s->log, &(ss_overlap_span){m->a->disc, m->b->disc,
                                                      m->b == m->a ? s->track_count + m->obstacle
                                                                   : m->b->disc->track,
                                                      m->span.start, m->span.end, depth,
                                                      ss_same_time(m->span.start, s->start),
                                                      ss_same_time(m->span.end, s->end)});
    m->is_open = false;
}

static double *depths_of(const ss_long_steps *s, const mover *who)
{
    return s->depths + (size_t)(who - s->movers) * s->instants;
}

/* `other` is NULL for an obstacle. */
static void note_depths(const meeting *m, const ss_leg *leg, const ss_leg *other,
                        ss_close_span span)
{
    const ss_long_steps *s = m->steps;
    double spacing = (s->end - s->start) / (double)s->instants;
    double *own = depths_of(s, m->a), *others = depths_of(s, m->b);
    size_t first = (size_t)ss_max((span.start - s->start) / spacing - 1, 0);
    for (size_t i = first; i < s->instants; i++) {
        double time = i + 1 == s->instants ? s->end : s->start + (double)(i + 1) * spacing;
        if (time > span.end)
            break;
        if (time < span.start)
            continue;
        ss_vec2 at = ss_leg_position(leg, time);
        double depth = reach_of(m) - (other ? ss_distance(at, ss_leg_position(other, time))
                                            : ss_obstacle_distance(s->map, m->obstacle, at));
        own[i] = ss_max(own[i], depth);
        others[i] = ss_max(others[i], depth);
    }
}

/* Spans must come in order of time. Those that follow each other directly are one contact. */
static void add_span(meeting *m, const ss_leg *leg, const ss_leg *other, ss_close_span span)
{
    note_depths(m, leg, other, span);
    if (m->is_open && span.start <= m->span.end + 2e-6) {
        m->span.end = ss_max(m->span.end, span.end);
        m->span.least = ss_min(m->span.least, span.least);
        return;
    }
    close_contact(m);
    m->span = span;
    m->is_open = true;
}

static bool try_mover(void *context, size_t other)
{
    meeting *m = context;
    const ss_long_steps *s = m->steps;
    m->b = &s->movers[other];
    if (!ss_boxes_meet(m->a->box, m->b->box))
        return true;
    double limit = ss_collision_distance(reach_of(m));
    const ss_leg *a = s->legs + m->a->first_leg, *b = s->legs + m->b->first_leg;
    const ss_leg *a_last = s->legs + m->a->end_leg - 1, *b_last = s->legs + m->b->end_leg - 1;
    for (;;) {
        ss_close_span span;
        if (ss_legs_come_close(a, b, limit, &span))
            add_span(m, a, b, span);
        if (a == a_last && b == b_last)
            break;
        if (b == b_last || (a != a_last && a->end <= b->end))
            a++;
        else
            b++;
    }
    close_contact(m);
    return !ss_contact_log_is_full(s->log);
}

static bool try_obstacle(void *context, size_t obstacle)
{
    meeting *m = context;
    ss_long_steps *s = m->steps;
    m->obstacle = obstacle;
    for (const ss_leg *leg = s->legs + m->a->first_leg; leg < s->legs + m->a->end_leg; leg++) {
        if (!ss_leg_near_obstacle(leg, s->map, obstacle, ss_collision_distance(reach_of(m)),
                                  &s->spans))
            s->log->out_of_memory = true;
        for (size_t i = 0; i < s->spans.count; i++)
            add_span(m, leg, NULL, s->spans.items[i]);
    }
    close_contact(m);
    return !ss_contact_log_is_full(s->log);
}

/* Tries the movers whose size is above `low` and up to `high` with each other and with all smaller
 * ones. The cells of a grid must hold its largest mover, so with one grid for all, a single long
 * step would put everyone in one cell. */
static void try_size_class(ss_long_steps *s, double low, double high)
{
    ss_disc_grid_reset(s->grid, s->mover_count, high);
    for (int smaller = 0; smaller <= 1; smaller++)
        for (size_t i = 0; i < s->mover_count && !ss_contact_log_is_full(s->log); i++) {
            const mover *m = &s->movers[i];
            if (m->size > high || (m->size <= low) != smaller)
                continue;
            ss_vec2 centre = ss_box_centre(m->box);
            ss_disc_grid_visit(s->grid, centre, try_mover, &(meeting){.steps = s, .a = m});
            if (!smaller)
                ss_disc_grid_add(s->grid, i, centre, m->size);
        }
}

static double largest_size(const ss_long_steps *s, double limit)
{
    double largest = 0;
    for (size_t i = 0; i < s->mover_count; i++)
        if (s->movers[i].size <= limit)
            largest = ss_max(largest, s->movers[i].size);
    return largest;
}

void ss_long_steps_test(ss_long_steps *s, const ss_disc *discs, size_t count, double start,
                        double end)
{
    s->start = start;
    s->end = end;
    s->instants = (size_t)ss_clamp(ceil((end - start) / SS_TIME_STEP - 0.01), 1, MOST_INSTANTS);
    s->mover_count = s->leg_count = 0;
    if (!SS_RESERVE(s->movers, s->mover_capacity, count + 1) ||
        !SS_RESERVE(s->depths, s->depth_capacity, count * s->instants + 1)) {
        s->log->out_of_memory = true;
        return;
    }
    memset(s->depths, 0, count * s->instants * sizeof *s->depths);
    for (size_t i = 0; i < count; i++)
        add_mover(s, &discs[i]);
    for (double high = largest_size(s, INFINITY); high > 0;) {
        try_size_class(s, high / SIZE_CLASS, high);
        high = largest_size(s, high / SIZE_CLASS);
    }
    for (const mover *m = s->movers; m < s->movers + s->mover_count; m++) {
        if (s->map->obstacle_count > 0 && !ss_contact_log_is_full(s->log))
            ss_map_visit(s->map, m->box, try_obstacle, &(meeting){.steps = s, .a = m, .b = m});
        /* An agent that enters or leaves overlaps for no longer than it is there. */
        double spacing = (end - start) / (double)s->instants, present = 0, sum = 0;
        for (size_t i = m->first_leg; i < m->end_leg; i++)
            present += s->legs[i].end - s->legs[i].start;
        for (size_t i = 0; i < s->instants; i++)
            sum += depths_of(s, m)[i];
        s->log->contacts[m->disc->track].overlap += sum * ss_min(spacing, present);
    }
}

void ss_long_steps_free(ss_long_steps *steps)
{
    free(steps->movers);
    free(steps->legs);
    free(steps->depths);
    free(steps->spans.items);
}
