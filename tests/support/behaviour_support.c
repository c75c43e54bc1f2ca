#include "tests/support/behaviour_support.h"

#include "core/math/trig.h"

#include <inttypes.h>
#include <stdlib.h>

static ss_vec2 seen_by(ss_test_camera camera, ss_vec2 point)
{
    ss_vec2 turn = ss_direction(camera.turn);
    return ss_add(camera.shift, (ss_vec2){point.x * turn.x - point.y * turn.y,
                                          point.x * turn.y + point.y * turn.x});
}

static void film_person(ss_test_play play, ss_test_camera camera, int who, ss_track *track)
{
    track->radius = 0.25;
    for (int frame = 0; frame <= play.seconds * camera.fps; frame++) {
        ss_sample sample = {frame / camera.fps, play.walk(frame / camera.fps, who, play.k)};
        sample.position = seen_by(camera, sample.position);
        if (!isnan(sample.position.x))
            SS_ASSERT_OK(ss_track_add(track, sample, &err));
    }
    if (!play.has_goal)
        return;
    cr_assert((track->aims = calloc(track->count + 1, sizeof *track->aims)));
    for (size_t i = 0; i < track->count; i++)
        track->aims[i] = (ss_sample_aim){SS_UNKNOWN_VEC2, seen_by(camera, (ss_vec2){100, 0})};
}

ss_trajectory ss_test_film(ss_test_play play, ss_test_camera camera)
{
    ss_trajectory trajectory = {0};
    for (int who = 0; who < play.people; who++) {
        SS_ASSERT_OK(ss_trajectory_add_track(&trajectory, who, &err));
        film_person(play, camera, who, &trajectory.tracks[who]);
    }
    if (play.has_wall) {
        ss_vec2 corners[] = {{-50, 0}, {-50, -5}, {50, -5}, {50, 0}};
        for (int i = 0; i < 4; i++)
            corners[i] = seen_by(camera, corners[i]);
        trajectory.map = ss_map_create();
        SS_ASSERT_OK(ss_map_add_polygon(trajectory.map, corners, 4, &err));
    }
    return trajectory;
}

ss_rules *ss_test_rules(const char *text)
{
    const char *file = text ? ss_test_write("test.rules", text) : NULL;
    const ss_rules_options options = {.files = &file, .file_count = text != NULL};
    ss_rules *rules = NULL;
    SS_ASSERT_OK(ss_rules_load(&options, &rules, &err));
    return rules;
}

ss_episodes ss_test_detect(const ss_rules *rules, ss_trajectory trajectory)
{
    ss_episodes episodes = {0};
    SS_ASSERT_OK(ss_episodes_find(rules, &trajectory, NULL, &episodes, &err));
    ss_trajectory_free(&trajectory);
    return episodes;
}

const char *ss_test_episodes(const char *text, ss_test_play play)
{
    ss_rules *rules = ss_test_rules(text);
    ss_episodes episodes = ss_test_detect(rules, ss_test_film(play, SS_TEST_PLAIN_CAMERA));
    const char *lines = "";
    for (size_t i = 0; i < episodes.count; i++) {
        const ss_episode *episode = &episodes.items[i];
        lines = ss_test_format("%s%s", lines, ss_rules_name(rules, episode->rule));
        for (size_t role = 0; role < episode->agent_count; role++)
            lines = ss_test_format("%s%c%" PRId64, lines, role ? ',' : ' ', episode->agents[role]);
        lines = ss_test_format("%s %g %g\n", lines, episode->start, episode->end);
    }
    free(episodes.items);
    ss_rules_free(rules);
    return lines;
}

double ss_test_jitter(double time, int which)
{
    uint64_t bits = (uint64_t)llround(time * 1000) * 1000003U + (uint64_t)which;
    for (int round = 0; round < 3; round++)
        bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9U + 1;
    return (double)(bits >> 11) / (double)(UINT64_C(1) << 52) - 1;
}
