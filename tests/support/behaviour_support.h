/* What the tests of behaviours share: scripted walkers, and the episodes found among them. */
#ifndef SS_TESTS_SUPPORT_BEHAVIOUR_SUPPORT_H
#define SS_TESTS_SUPPORT_BEHAVIOUR_SUPPORT_H

#include "analyze/behaviour/detector.h"
#include "tests/support/support.h"

/** A person's position at a time, or unknown while absent. `k` is a parameter of the script. */
typedef ss_vec2 ss_test_script(double time, int who, double k);

typedef struct ss_test_play {
    ss_test_script *walk;
    int people;
    double seconds, k;
    bool has_wall; /* its face lies along y = 0, and the wall below that */
    bool has_goal; /* everyone's, at (100, 0) */
} ss_test_play;

typedef struct ss_test_camera {
    double fps, turn; /* rad */
    ss_vec2 shift;
} ss_test_camera;

#define SS_TEST_PLAIN_CAMERA ((ss_test_camera){.fps = 20})

/** People have ids from 0 and a radius of 0.25 m. */
ss_trajectory ss_test_film(ss_test_play play, ss_test_camera camera);

/** The rules of a text; the built-in ones for NULL. */
ss_rules *ss_test_rules(const char *text);

/** In order of their start. Frees the trajectory. Free the episodes' `items`. */
ss_episodes ss_test_detect(const ss_rules *rules, ss_trajectory trajectory);

/** A line "RULE AGENT[,AGENT...] START END" for each episode under the rules of a text. */
const char *ss_test_episodes(const char *text, ss_test_play play);

/** From -1 to 1, the same for the same arguments. */
double ss_test_jitter(double time, int which);

#endif
