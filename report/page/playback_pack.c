/* Writing a playback as JSON. data/page/packets.js has its types. */
#include "core/map/equal.h"
#include "core/map/obstacle.h"
#include "core/motion/track_matching.h"
#include "report/page/playback.h"
#include "report/picture/scene.h"
#include "robot/model/measures.h"

#define TOLERANCE 0.08   /* of the radius: how far along x or y a replay may be from the run */
#define LEAST_STEP 0.1   /* s, at least, between the positions that are kept */
#define MOST_SAMPLES 3e6 /* in one playback */
#define TICK 0.001       /* s: times are whole numbers of these */
#define MOST_UNITS 1e15  /* ticks or length units; JavaScript is exact up to 9e15 */

enum { MOST_EPISODES = 50000, DECIMALS = 3 };
typedef enum series { SERIES_TIME, SERIES_X, SERIES_Y } series;

typedef struct packing {
    const ss_playback *playback;
    ss_packet *packet;
    size_t agent_count;
    double step; /* s */
    double unit; /* m: positions are whole numbers of these */
} packing;

static const char *comma(size_t place)
{
    return place > 0 ? "," : "";
}

/* The agents are the scenario's, or else the tracks of the only run. */
static double radius_of(const ss_playback *playback, size_t agent)
{
    return playback->scenario ? playback->scenario->agents[agent].radius
                              : playback->runs[0].trajectory.tracks[agent].radius;
}

static packing choose_precision(const ss_playback *playback, ss_packet *packet)
{
    const ss_scenario *scenario = playback->scenario;
    packing p = {playback, packet,
                 scenario ? scenario->agent_count : playback->runs[0].trajectory.count,
                 .unit = 0.02};
    double seconds = 0, samples = 0;
    for (size_t agent = 0; agent < p.agent_count; agent++) {
        while (p.unit > radius_of(playback, agent) / 20 && p.unit > 1e-5)
            p.unit /= 2;
        for (size_t i = 0; i < playback->run_count; i++) {
            const ss_track *track = &playback->runs[i].trajectory.tracks[agent];
            samples += (double)track->count;
            if (track->count > 0)
                seconds += track->samples[track->count - 1].time - track->samples[0].time;
        }
    }
    p.step = ss_max(LEAST_STEP, samples > MOST_SAMPLES ? seconds / MOST_SAMPLES : 0);
    return p;
}

static ss_box view_of(const ss_playback *playback)
{
    if (playback->scenario) {
        ss_box planned = ss_scene_view(playback->scenario, false), view = planned;
        for (size_t i = 0; i < playback->run_count; i++)
            view = ss_box_union(view, ss_scene_widen(planned, &playback->runs[i].trajectory));
        return view;
    }
    ss_box view = ss_scene_include(SS_EMPTY_BOX, &playback->runs[0].trajectory);
    return ss_box_grow(view, 0.05 * ss_max(view.xmax - view.xmin, view.ymax - view.ymin));
}

static void put_point(ss_packet *packet, const char *before, ss_vec2 point)
{
    ss_packet_real(packet, before, point.x, DECIMALS);
    ss_packet_real(packet, ",", point.y, DECIMALS);
}

static void put_box(ss_packet *packet, const char *before, ss_box box)
{
    fputs(before, packet->json);
    put_point(packet, "[", (ss_vec2){box.xmin, box.ymin});
    put_point(packet, ",", (ss_vec2){box.xmax, box.ymax});
    fputc(']', packet->json);
}

typedef struct obstacle_list {
    const ss_map *map;
    ss_packet *packet;
    size_t count;
} obstacle_list;

/* A circle is x, y and radius; any other shape is its corners. */
static bool put_obstacle(void *context, size_t place)
{
    obstacle_list *list = context;
    const ss_obstacle *obstacle = &list->map->obstacles[place];
    fputs(comma(list->count++), list->packet->json);
    if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(obstacle);
        put_point(list->packet, "[", circle.centre);
        ss_packet_real(list->packet, ",", circle.radius, DECIMALS);
    }
    for (size_t edge = 0; edge < ss_obstacle_edge_count(obstacle); edge++)
        put_point(list->packet, edge ? "," : "[", ss_obstacle_edge(list->map, obstacle, edge).from);
    fputc(']', list->packet->json);
    return true;
}

/* Includes obstacles around the view, which a panel of another aspect ratio shows too. A
 * floor plan that the page has already is left out. */
static void put_obstacles(const packing *p, ss_box view)
{
    const ss_playback *playback = p->playback;
    const ss_map *map =
        playback->scenario ? playback->scenario->map : playback->runs[0].trajectory.map;
    if (map && playback->plan && ss_maps_equal(map, playback->plan))
        return;
    fputs(",\"obstacles\":[", p->packet->json);
    if (map)
        ss_map_visit(map, ss_box_grow(view, ss_max(view.xmax - view.xmin, view.ymax - view.ymin)),
                     put_obstacle, &(obstacle_list){map, p->packet, 0});
    fputc(']', p->packet->json);
}

static void put_agent(const packing *p, size_t place)
{
    const ss_scenario *scenario = p->playback->scenario;
    const ss_agent *agent = scenario ? &scenario->agents[place] : NULL;
    const ss_playback_run *run = p->playback->run_count > 0 ? &p->playback->runs[0] : NULL;
    ss_packet *packet = p->packet;
    /* The id is text, because JavaScript's numbers cannot hold every 64-bit integer. */
    const ss_track *track =
        run ? &run->trajectory.tracks[place] : &(ss_track){.id = (int64_t)place};
    ss_packet_text(packet, "{\"id\":", ss_show_id(track->name, track->id).text);
    ss_packet_real(packet, ",\"radius\":", radius_of(p->playback, place), DECIMALS);
    ss_packet_integer(packet, ",\"group\":", agent ? agent->group : (int64_t)place);
    if (agent) {
        put_point(packet, ",\"start\":[", agent->start);
        fputc(']', packet->json);
    }
    fputs(",\"goals\":[", packet->json);
    for (size_t i = 0; agent && i < agent->goal_count; i++)
        put_box(packet, comma(i), scenario->goals[agent->first_goal + i].box);
    fputs("]}", packet->json);
}

/* The sample to keep after `from`. It is at least a step later, and as far on as a straight walk
 * passes within `tolerance` of every sample between. Both ends of a gap are kept. */
static size_t next_kept(const packing *p, const ss_track *track, size_t from, double tolerance)
{
    const ss_sample *start = &track->samples[from];
    ss_box allowed = {-INFINITY, -INFINITY, INFINITY, INFINITY}; /* velocities */
    size_t kept = from;
    while (kept + 1 < track->count && !ss_track_has_gap(track, kept)) {
        const ss_sample *next = &track->samples[kept + 1];
        double seconds = next->time - start->time, slack = tolerance / seconds;
        ss_vec2 velocity = ss_scale(ss_sub(next->position, start->position), 1 / seconds);
        if (track->samples[kept].time - start->time >= p->step - TICK &&
            !ss_boxes_meet(allowed, ss_box_at(velocity)))
            break;
        allowed = (ss_box){
            ss_max(allowed.xmin, velocity.x - slack), ss_max(allowed.ymin, velocity.y - slack),
            ss_min(allowed.xmax, velocity.x + slack), ss_min(allowed.ymax, velocity.y + slack)};
        kept++;
    }
    return kept > from ? kept : from + 1;
}

/* Writes the differences between the kept samples. */
static void put_series(const packing *p, const char *before, const ss_track *track, double radius,
                       series which)
{
    int64_t value = 0;
    fputs(before, p->packet->json);
    for (size_t i = 0; i < track->count; i = next_kept(p, track, i, TOLERANCE * radius)) {
        const ss_sample *sample = &track->samples[i];
        double units = which == SERIES_TIME ? sample->time / TICK
                       : which == SERIES_X  ? sample->position.x / p->unit
                                            : sample->position.y / p->unit;
        int64_t next = llround(ss_clamp(units, -MOST_UNITS, MOST_UNITS));
        ss_packet_integer(p->packet, comma(i), next - value);
        value = next;
    }
}

static void put_track(const packing *p, const ss_track *track, size_t agent)
{
    const ss_scenario *scenario = p->playback->scenario;
    bool stranded =
        scenario ? ss_goals_reached(scenario, agent, track) < scenario->agents[agent].goal_count
                 : track->ending == SS_ENDING_UNFINISHED;
    double radius = radius_of(p->playback, agent);
    put_series(p, agent ? ",{\"t\":[" : "{\"t\":[", track, radius, SERIES_TIME);
    put_series(p, "],\"x\":[", track, radius, SERIES_X);
    put_series(p, "],\"y\":[", track, radius, SERIES_Y);
    for (size_t i = 0, gaps = 0; i + 1 < track->count; i++)
        if (ss_track_has_gap(track, i))
            ss_packet_real(p->packet, gaps++ ? "," : "],\"gaps\":[",
                           (track->samples[i].time + track->samples[i + 1].time) / 2, DECIMALS);
    fprintf(p->packet->json, "],\"stranded\":%s}", stranded ? "true" : "false");
}

static int64_t ticks_of(double seconds)
{
    return llround(ss_clamp(seconds / TICK, -MOST_UNITS, MOST_UNITS));
}

/* An episode is its rule, the ticks since the one before began, its length, and its agents. */
static void put_episode(const packing *p, const ss_episode *episode, int64_t *last_start)
{
    int64_t start = ticks_of(episode->start);
    ss_packet_text(p->packet, "[", ss_rules_name(p->playback->rules, episode->rule));
    ss_packet_integer(p->packet, ",", start - *last_start);
    ss_packet_integer(p->packet, ",", ticks_of(episode->end) - start);
    for (size_t i = 0; i < episode->agent_count; i++)
        ss_packet_integer(p->packet, ",", episode->agents[i]);
    fputc(']', p->packet->json);
    *last_start = start;
}

static void put_run(const packing *p, const ss_playback_run *run)
{
    ss_packet *packet = p->packet;
    ss_packet_text(packet, "{\"algorithm\":", run->algorithm);
    ss_packet_real(packet, ",\"quality\":", p->playback->scenario ? run->outcome.quality : NAN,
                   DECIMALS);
    ss_packet_integer(packet, ",\"collisions\":", run->outcome.collisions);
    ss_packet_integer(packet, ",\"solved\":", run->outcome.solved);
    ss_packet_integer(packet, ",\"clean\":", run->outcome.clean);
    ss_packet_integer(packet, ",\"witness\":", run->is_witness);
    if (run->outcome.robot_end != SS_EPISODE_RUNNING)
        ss_packet_text(packet, ",\"robot\":", ss_episode_end_name(run->outcome.robot_end));
    fputs(",\"tracks\":[", packet->json);
    for (size_t agent = 0; agent < p->agent_count; agent++)
        put_track(p, &run->trajectory.tracks[agent], agent);
    size_t kept = run->episodes.count < MOST_EPISODES ? run->episodes.count : MOST_EPISODES;
    ss_packet_integer(packet, "],\"episodes_left_out\":", (int64_t)(run->episodes.count - kept));
    fputs(",\"episodes\":[", packet->json);
    int64_t last_start = 0;
    for (size_t i = 0; i < kept; i++) {
        fputs(comma(i), packet->json);
        put_episode(p, &run->episodes.items[i], &last_start);
    }
    fputs("]}", packet->json);
}

ss_status ss_playback_pack(const ss_playback *playback, ss_packet *packet, ss_error *err)
{
    SS_TRY(ss_packet_open(packet, err));
    const packing p = choose_precision(playback, packet);
    ss_box view = view_of(playback);
    put_box(packet, "{\"view\":", view);
    ss_packet_real(packet, ",\"step\":", p.step, DECIMALS);
    ss_packet_real(packet, ",\"tick\":", TICK, DECIMALS);
    ss_packet_real(packet, ",\"unit\":", p.unit, 13);
    put_obstacles(&p, view);
    fputs(",\"agents\":[", packet->json);
    for (size_t agent = 0; agent < p.agent_count; agent++) {
        fputs(comma(agent), packet->json);
        put_agent(&p, agent);
    }
    fputs("],\"runs\":[", packet->json);
    for (size_t i = 0; i < playback->run_count; i++) {
        fputs(comma(i), packet->json);
        put_run(&p, &playback->runs[i]);
    }
    fputs("]}", packet->json);
    return ss_packet_close(packet, err);
}

ss_status ss_playback_pack_plan(const ss_map *plan, ss_packet *packet, ss_error *err)
{
    SS_TRY(ss_packet_open(packet, err));
    obstacle_list list = {plan, packet, 0};
    put_box(packet, "{\"view\":", ss_map_bounds(plan));
    fputs(",\"obstacles\":[", packet->json);
    for (size_t i = 0; i < plan->obstacle_count; i++)
        put_obstacle(&list, i);
    fputs("]}", packet->json);
    return ss_packet_close(packet, err);
}
