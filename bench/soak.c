/* The soak test of Kapadia et al., "SteerBug" (2009): 2,000 agents leave a hall by one door, for
 * 10,000 frames. Agents that have passed the door turn back, so that the crowd keeps its size. */
#include "bench/bench.h"
#include "bench/peer.h"
#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "io/trajectory/binary/rec_write.h"

#include <stdlib.h>
#include <unistd.h>

enum { AGENTS = 2000, COLUMNS = 40, FRAMES = 10000, SHORTER = 10 };

#define SPACING 1.8 /* m */
#define DOOR 4.0F   /* m to either side of y = 0, in a wall at x = 0 */
#define HALL 100.0F /* m */

static const ss_peer_box walls[] = {{0, DOOR, 1, HALL}, {0, -HALL, 1, -DOOR}};

typedef struct soak {
    ss_peer_agent agents[AGENTS];
    ss_presence people[AGENTS];
    ss_vec2 homes[AGENTS];
    bool returning[AGENTS];
} soak;

static void aim(soak *s, size_t i)
{
    ss_peer_agent *agent = &s->agents[i];
    ss_vec2 position = {agent->x, agent->y}, beyond = {30, s->homes[i].y};
    if (ss_distance(position, s->returning[i] ? s->homes[i] : beyond) < 3)
        s->returning[i] = !s->returning[i];
    ss_vec2 goal = s->returning[i] ? s->homes[i] : beyond, target = goal;
    if (s->returning[i] ? position.x > 0 : position.x < 1)
        target = (ss_vec2){s->returning[i] ? -1 : 2, s->returning[i] ? DOOR / 2 : -DOOR / 2};
    ss_vec2 way = ss_sub(target, position), velocity = {agent->vx, agent->vy};
    way = ss_scale(way, 1 / ss_length(way));
    agent->preferred_vx = (float)(way.x * SS_DEFAULT_SPEED);
    agent->preferred_vy = (float)(way.y * SS_DEFAULT_SPEED);
    ss_vec2 facing = ss_length(velocity) > 0 ? ss_scale(velocity, 1 / ss_length(velocity)) : way;
    s->people[i] =
        (ss_presence){(int64_t)i, i, position, SS_DEFAULT_RADIUS, .intent = {facing, goal}};
}

static void line_up(soak *s)
{
    for (size_t i = 0; i < AGENTS; i++) {
        size_t row = i / COLUMNS;
        s->homes[i] =
            (ss_vec2){-5 - SPACING * (double)row,
                      SPACING * ((double)(i % COLUMNS) - COLUMNS / 2.0) + 0.1 * (double)(i % 7)};
        s->agents[i] = (ss_peer_agent){.x = (float)s->homes[i].x,
                                       .y = (float)s->homes[i].y,
                                       .radius = SS_DEFAULT_RADIUS,
                                       .speed = (float)SS_DEFAULT_SPEED};
    }
}

static FILE *begin_recording(const char *path, const ss_rec_plan *plan)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        ss_bench_fail("cannot write the recording");
    SS_BENCH_OK(ss_rec_write_begin(file, plan, &err));
    return file;
}

/* Records all frames, and separately the first tenth. Sets the CPU seconds that RVO2 took for each.
 */
static void record(soak *s, ss_peer *peer, size_t frames, const char *const paths[2], double cpu[2])
{
    ss_map *map = ss_map_create();
    for (size_t i = 0; i < SS_COUNT(walls); i++)
        SS_BENCH_OK(ss_map_add_box(
            map, (ss_box){walls[i].xmin, walls[i].ymin, walls[i].xmax, walls[i].ymax}, &err));
    const ss_rec_plan plans[2] = {{"soak", AGENTS, frames / SHORTER, SS_TIME_STEP, map},
                                  {"soak", AGENTS, frames, SS_TIME_STEP, map}};
    FILE *files[2] = {begin_recording(paths[0], &plans[0]), begin_recording(paths[1], &plans[1])};
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t i = 0; i < AGENTS; i++)
            aim(s, i);
        double before = ss_bench_cpu();
        ss_peer_step(peer, s->agents);
        double spent = ss_bench_cpu() - before;
        for (size_t k = frame >= plans[0].frame_count; k < 2; k++) {
            cpu[k] += spent;
            ss_rec_write_frame(files[k], &plans[k], &(ss_frame){0, s->people, AGENTS});
        }
    }
    for (size_t k = 0; k < 2; k++) {
        ss_rec_write_end(files[k], &plans[k]);
        if (ferror(files[k]) || fclose(files[k]) != 0)
            ss_bench_fail("cannot write the recording");
    }
    ss_map_release(map);
}

SS_BENCH(soak, 60, "detect with all default rules, against RVO2 simulating the same evacuation")
{
    static soak s;
    static const char *const paths[2] = {"short.rec", "long.rec"};
    size_t frames = getenv("STEERSPACE_SHORT_SOAK") ? FRAMES / SHORTER : FRAMES;
    line_up(&s);
    ss_peer *peer = ss_peer_create(s.agents, AGENTS, walls, SS_COUNT(walls));
    if (!peer) {
        puts("skipped: this build has no RVO2");
        return;
    }
    double simulating[2] = {0, 0};
    record(&s, peer, frames, paths, simulating);
    ss_peer_free(peer);
    printf("%8s %10s %10s %14s %22s %10s\n", "frames", "RVO2 (s)", "detect (s)", "detect / RVO2",
           "ns an agent and frame", "peak MiB");
    for (size_t k = 0; k < 2; k++) {
        size_t length = k == 0 ? frames / SHORTER : frames;
        ss_bench_cost cost = ss_bench_program("detect %s --csv", paths[k]);
        printf("%8zu %10.2f %10.2f %14.2f %22.0f %10.0f\n", length, simulating[k], cost.cpu,
               cost.cpu / simulating[k], 1e9 * cost.cpu / (double)(length * AGENTS), cost.memory);
        unlink(paths[k]);
    }
}
