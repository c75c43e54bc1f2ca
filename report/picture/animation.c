#include "report/picture/animation.h"

#include "analyze/metrics/contacts.h"
#include "core/base/array.h"
#include "core/math/geometry.h"
#include "core/motion/track_matching.h"
#include "core/text/number.h"
#include "report/picture/gif.h"
#include "report/picture/symbols.h"
#include "robot/model/measures.h"

#include <stdlib.h>

/* In pixels. */
#define MARGIN 10.0
#define HEADING 38.0
#define FOOTER 20.0
#define LONGEST_SIDE 960.0 /* of all the panels together */
#define WIDEST_PANEL 560.0

#define LEAST_STEP 0.15 /* s of the run between frames, which is about twice the real speed */

enum {
    FRAME_CENTISECONDS = 8,
    PAUSE_CENTISECONDS = 250, /* on the last frame */
    MOST_FRAMES = 240,
    WAITING_FRAMES = 24, /* for the time after the last agent that arrives has done so */
    CROWD = 40           /* agents: with more, there are no trails, and crosses do not stay */
};

typedef struct film {
    const ss_animation *animation;
    ss_places collisions[SS_MAX_ANIMATED_RUNS];
    ss_box view;
    size_t columns;
    ss_vec2 panel, page;
    double start, last_arrival, end;   /* s */
    double ends[SS_MAX_ANIMATED_RUNS]; /* s, of each run */
} film;

static bool arrives(const ss_scenario *scenario, const ss_trajectory *run, size_t agent)
{
    return ss_goals_reached(scenario, agent, &run->tracks[agent]) ==
           scenario->agents[agent].goal_count;
}

static double end_of(const ss_track *track)
{
    return track->count > 0 ? track->samples[track->count - 1].time : 0;
}

static void lay_out(film *f)
{
    const ss_animation *animation = f->animation;
    const ss_box planned = f->view = ss_scene_view(animation->scenario, animation->whole);
    for (size_t i = 0; i < animation->run_count; i++) {
        const ss_trajectory *run = &animation->runs[i].trajectory;
        f->view = ss_box_union(f->view, ss_scene_widen(planned, run));
        if (animation->lacks_goals)
            f->view = ss_scene_include(f->view, run);
        f->ends[i] = -INFINITY;
        for (size_t agent = 0; agent < run->count; agent++) {
            if (run->tracks[agent].count == 0)
                continue;
            f->start = ss_min(f->start, run->tracks[agent].samples[0].time);
            f->ends[i] = ss_max(f->ends[i], end_of(&run->tracks[agent]));
            f->end = ss_max(f->end, f->ends[i]);
            if (animation->lacks_goals || arrives(animation->scenario, run, agent))
                f->last_arrival = ss_max(f->last_arrival, end_of(&run->tracks[agent]));
        }
    }
    if (f->start > f->end) /* no agents */
        f->start = f->last_arrival = f->end = 0;
    double count = (double)animation->run_count;
    double aspect = ss_clamp((f->view.xmax - f->view.xmin) / (f->view.ymax - f->view.ymin), 0.8, 3);
    double columns = ss_min(count, animation->columns ? (double)animation->columns
                                   : count <= 3       ? count
                                                      : ceil(sqrt(count)));
    double rows = ceil(count / columns);
    f->columns = (size_t)columns;
    f->panel.x = floor(ss_min(count == 1 ? ss_max(WIDEST_PANEL, 300 * aspect) : WIDEST_PANEL,
                              LONGEST_SIDE / ss_max(columns, rows / aspect) - MARGIN));
    f->panel.y = ss_scene_height(f->panel.x, aspect);
    f->page = (ss_vec2){MARGIN + columns * (f->panel.x + MARGIN),
                        MARGIN + rows * (HEADING + f->panel.y) + FOOTER};
}

static ss_box frame_of(const film *f, size_t place)
{
    size_t row = place / f->columns;
    ss_vec2 corner = {MARGIN + (double)(place % f->columns) * (f->panel.x + MARGIN),
                      MARGIN + HEADING + (double)row * (HEADING + f->panel.y)};
    return (ss_box){corner.x, corner.y, corner.x + f->panel.x, corner.y + f->panel.y};
}

static ss_colour colour_of(const film *f, size_t agent)
{
    return ss_series_colour((uint32_t)f->animation->scenario->agents[agent].group);
}

static ss_status draw_background(const film *f, cairo_t *cairo, ss_error *err)
{
    const ss_scenario *scenario = f->animation->scenario, bare = {.map = scenario->map};
    for (size_t place = 0; place < f->animation->run_count; place++) {
        ss_box frame = frame_of(f, place);
        ss_canvas_text(cairo, (ss_vec2){frame.xmin, frame.ymin - 23},
                       (ss_text_style){14, SS_INK, .bold = true, .room = f->panel.x},
                       f->animation->runs[place].name);
        SS_TRY(ss_scene_draw(cairo, frame, &(ss_scene){&bare, .view = f->view}, err));
        for (size_t i = 0; !f->animation->lacks_goals && i < scenario->agent_count; i++)
            for (size_t k = 0; k < scenario->agents[i].goal_count; k++) {
                ss_vec2 goal =
                    ss_box_centre(scenario->goals[scenario->agents[i].first_goal + k].box);
                ss_mark_goal(cairo, ss_scene_place(frame, f->view, goal),
                             scenario->agent_count > CROWD ? 1.6 : 4, colour_of(f, i));
            }
    }
    ss_canvas_text(cairo, (ss_vec2){MARGIN, f->page.y - MARGIN},
                   (ss_text_style){11, SS_SOFT_INK, .room = f->page.x - 100}, f->animation->name);
    return SS_OK;
}

/* The number of samples that are not after `time`. */
static size_t samples_until(const ss_track *track, double time)
{
    size_t low = 0, high = track->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (track->samples[middle].time <= time + 1e-6)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void clip_to_ground(cairo_t *cairo, ss_box frame)
{
    cairo_save(cairo);
    ss_canvas_box(cairo, ss_scene_ground(frame));
    cairo_clip(cairo);
}

static void extend_trails(const film *f, size_t place, double from, double to, cairo_t *cairo)
{
    const ss_trajectory *run = &f->animation->runs[place].trajectory;
    ss_box frame = frame_of(f, place);
    clip_to_ground(cairo, frame);
    for (size_t agent = 0; agent < run->count && run->count <= CROWD; agent++) {
        const ss_track *track = &run->tracks[agent];
        size_t first = samples_until(track, from), end = samples_until(track, to);
        for (size_t k = first - (first > 0); first < end && k < end; k++) {
            ss_vec2 at = ss_scene_place(frame, f->view, track->samples[k].position);
            if (k > 0 && ss_track_has_gap(track, k - 1))
                cairo_new_sub_path(cairo);
            cairo_line_to(cairo, at.x, at.y);
        }
        ss_canvas_stroke(cairo, colour_of(f, agent), 1, 1);
    }
    cairo_restore(cairo);
}

typedef enum presence { ABSENT, PRESENT, ARRIVED } presence;

/* An agent is absent before its first sample, during a gap, and after its last sample, unless the
 * whole run ends with that. */
static presence locate(const film *f, size_t place, size_t agent, double time, ss_vec2 *position)
{
    const ss_trajectory *run = &f->animation->runs[place].trajectory;
    const ss_track *track = &run->tracks[agent];
    size_t count = samples_until(track, time);
    if (count == 0)
        return ABSENT;
    const ss_sample *last = &track->samples[count - 1];
    *position = last->position;
    if (count == track->count && !f->animation->lacks_goals &&
        arrives(f->animation->scenario, run, agent))
        return ARRIVED;
    if (ss_same_time(last->time, time))
        return PRESENT;
    if (count == track->count)
        return ss_same_time(last->time, f->ends[place]) ? PRESENT : ABSENT;
    if (ss_track_has_gap(track, count - 1))
        return ABSENT;
    *position = ss_point_along(last->position, ss_sub(last[1].position, last->position),
                               (time - last->time) / (last[1].time - last->time));
    return PRESENT;
}

static void draw_agent(const film *f, ss_box frame, size_t agent, ss_vec2 position, cairo_t *cairo)
{
    const ss_scenario *scenario = f->animation->scenario;
    ss_vec2 at = ss_scene_place(frame, f->view, position);
    position.x += scenario->agents[agent].radius;
    double radius = ss_max(ss_scene_place(frame, f->view, position).x - at.x, 1.5);
    ss_canvas_circle(cairo, at, radius);
    ss_canvas_fill(cairo, colour_of(f, agent), 1);
    if (radius > 3) {
        ss_canvas_circle(cairo, at, radius - 0.5);
        ss_canvas_stroke(cairo, SS_INK, 1, 1);
    }
}

static void draw_moment(const film *f, size_t place, double time, cairo_t *cairo)
{
    const ss_animated_run *run = &f->animation->runs[place];
    const ss_places *collisions = &f->collisions[place];
    size_t agents = run->trajectory.count, counts[ARRIVED + 1] = {0}, begun = 0;
    ss_box frame = frame_of(f, place);
    clip_to_ground(cairo, frame);
    for (size_t agent = 0; agent < agents; agent++) {
        ss_vec2 position;
        presence state = locate(f, place, agent, time, &position);
        counts[state]++;
        if (state == PRESENT)
            draw_agent(f, frame, agent, position, cairo);
    }
    for (; begun < collisions->count && collisions->items[begun].start <= time + 1e-6; begun++)
        if (agents <= CROWD || collisions->items[begun].start > time - 1)
            ss_mark_collision(cairo, ss_scene_place(frame, f->view, collisions->items[begun].place),
                              agents <= CROWD ? 5 : 2);
    cairo_restore(cairo);
    bool has_goals = !f->animation->lacks_goals,
         is_over = has_goals && time >= f->ends[place] - 1e-6;
    char caption[120];
    snprintf(caption, sizeof caption, "%zu of %zu %s, %zu collision%s%s",
             counts[has_goals ? ARRIVED : PRESENT], agents, has_goals ? "arrived" : "present",
             begun, begun == 1 ? "" : "s",
             !is_over             ? ""
             : run->outcome.clean ? ": clean"
                                  : ": not clean");
    ss_episode_end robot = run->outcome.robot_end;
    if (robot != SS_EPISODE_RUNNING)
        snprintf(caption, sizeof caption, "as a robot%s%s", is_over ? ": " : "",
                 is_over ? ss_episode_end_name(robot) : "");
    bool is_good = robot != SS_EPISODE_RUNNING ? robot == SS_EPISODE_SUCCESS : run->outcome.clean;
    ss_colour colour = is_over && !is_good ? SS_ALERT : SS_SOFT_INK;
    ss_canvas_text(cairo, (ss_vec2){frame.xmin, frame.ymin - 7},
                   (ss_text_style){12, colour, .room = f->panel.x}, caption);
}

static ss_status add_frame(const film *f, cairo_t *trails, cairo_t *cairo, double before,
                           double time, ss_gif *gif, ss_error *err)
{
    for (size_t place = 0; place < f->animation->run_count; place++)
        extend_trails(f, place, before, time, trails);
    cairo_set_source_surface(cairo, cairo_get_target(trails), 0, 0);
    cairo_paint(cairo);
    for (size_t place = 0; place < f->animation->run_count; place++)
        draw_moment(f, place, time, cairo);
    char seconds[SS_NUMBER_BYTES], clock[SS_NUMBER_BYTES + 2];
    ss_format_fixed(seconds, time - f->start, 1);
    snprintf(clock, sizeof clock, "%s s", seconds);
    ss_canvas_text(cairo, (ss_vec2){f->page.x - MARGIN, f->page.y - MARGIN},
                   (ss_text_style){11, SS_SOFT_INK, .align = 1}, clock);
    return ss_gif_add(gif, cairo_get_target(cairo),
                      time < f->end ? FRAME_CENTISECONDS : PAUSE_CENTISECONDS, err);
}

/* Takes one frame in `thinning`, and stops early once the stream is over the limit. */
static ss_status encode(const film *f, double thinning, FILE *stream, const ss_observer *observer,
                        ss_error *err)
{
    ss_colour colours[11] = {SS_INK, SS_ALERT, SS_OBSTACLE_GREY};
    for (size_t i = 3; i < SS_COUNT(colours); i++)
        colours[i] = ss_series_colour(i - 3);
    double length = f->end - f->start;
    double walking = ss_min(length, ss_max(1.2 * (f->last_arrival - f->start), 15));
    double step = thinning * ss_max(LEAST_STEP, walking / MOST_FRAMES);
    double waiting_step = ss_max(step, thinning * (length - walking) / WAITING_FRAMES);
    cairo_t *trails = ss_canvas_image(f->page), *cairo = ss_canvas_image(f->page);
    ss_gif *gif = NULL;
    ss_status status =
        ss_gif_begin(stream, (int)f->page.x, (int)f->page.y, colours, SS_COUNT(colours), &gif, err);
    if (status == SS_OK)
        status = draw_background(f, trails, err);
    double before = -INFINITY, elapsed = 0;
    while (status == SS_OK && before < f->end && ftell(stream) < SS_MAX_GIF_BYTES) {
        double time = elapsed < length ? f->start + elapsed : f->end;
        status = add_frame(f, trails, cairo, before, time, gif, err);
        if (status == SS_OK)
            status = ss_progress(observer, "drawing",
                                 (size_t)(1000 * ss_min(elapsed / (length + 1), 1)), 1000, err);
        before = time;
        elapsed += elapsed < walking ? step : waiting_step;
    }
    cairo_destroy(trails);
    cairo_destroy(cairo);
    return ss_gif_end(gif, status, err);
}

/* Halves the number of frames until the GIF is small enough. Two frames always are. */
static ss_status write_film(const film *f, FILE *file, const ss_observer *observer, ss_error *err)
{
    for (unsigned thinning = 1;; thinning *= 2) {
        char *bytes = NULL;
        size_t size = 0;
        FILE *memory = open_memstream(&bytes, &size);
        if (!memory)
            return ss_fail_memory(err);
        ss_status status = encode(f, thinning, memory, observer, err);
        if (ss_close_stream(memory) != 0 && status == SS_OK)
            status = ss_fail_memory(err);
        if (status == SS_OK && size < SS_MAX_GIF_BYTES)
            fwrite(bytes, 1, size, file);
        free(bytes);
        if (status != SS_OK || size < SS_MAX_GIF_BYTES)
            return status;
    }
}

ss_status ss_animation_write(const ss_animation *animation, const char *path, bool force,
                             const ss_observer *observer, ss_error *err)
{
    film f = {animation, .start = INFINITY, .last_arrival = -INFINITY, .end = -INFINITY};
    lay_out(&f);
    ss_output output;
    SS_TRY(ss_output_open(&output, path, force, err));
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < animation->run_count; i++)
        status = ss_collision_places(animation->scenario, &animation->runs[i].trajectory,
                                     &f.collisions[i], err);
    if (status == SS_OK)
        status = write_film(&f, output.file, observer, err);
    for (size_t i = 0; i < animation->run_count; i++)
        free(f.collisions[i].items);
    return ss_output_finish(&output, status, err);
}
