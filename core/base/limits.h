/* The limits of docs/limits.md. They lie well above real use; input beyond them is refused. */
#ifndef SS_CORE_BASE_LIMITS_H
#define SS_CORE_BASE_LIMITS_H

#include <stddef.h>

#define SS_MAX_TEXT_BYTES ((size_t)1 << 30)       /* any text file */
#define SS_MAX_SCENARIO_BYTES ((size_t)128 << 20) /* a scenario file, which is parsed to a tree */

/* In one scenario. */
enum {
    SS_MAX_AGENTS = 1000000,
    SS_MAX_GOALS = 10000000,
    SS_MAX_OBSTACLES = 1000000,
    SS_MAX_POLYGON_VERTICES = 10000,
    SS_MAX_GROUP = 1000000000 /* the number that names a group */
};

#define SS_MAX_COORDINATE 1e9 /* m from the origin: doubles still resolve a micrometre there */
#define SS_MIN_RADIUS 1e-3    /* m, of an agent */
#define SS_MAX_RADIUS 1e3     /* m, of an agent */
#define SS_MIN_SPEED 1e-3     /* m/s, desired */
#define SS_MAX_SPEED 1e3      /* m/s */
#define SS_MAX_HEADING 13.0   /* rad, either sign; a file with more probably uses degrees */

enum { SS_MAX_REPEATS = 100 }; /* of a scenario, in a study */

/* In one trajectory. */
enum { SS_MAX_SAMPLES = 100000000 }; /* rows, if the file is read into memory */
#define SS_MAX_TIME 1e10             /* s either side of 0: a Unix time fits */
#define SS_MIN_FPS 1e-3
#define SS_MAX_FPS 1e5

enum { SS_MAX_REPLAYS = 1000 };     /* of one category, in a report */
enum { SS_MAX_PANEL_COLUMNS = 40 }; /* in a picture */

#endif
