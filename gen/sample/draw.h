/* Drawing numbers and places from a spec's settings. All randomness comes from `rng`, so replaying
 * slightly changed random numbers gives a similar scenario that still fits the spec. */
#ifndef SS_GEN_SAMPLE_DRAW_H
#define SS_GEN_SAMPLE_DRAW_H

#include "gen/sample/random_log.h"

typedef struct ss_drawer {
    const ss_category *category;
    gsl_rng *rng;
    ss_recorder *recorder; /* NULL, or the recorder behind `rng`; see ss_recorder_select */
    double variables[SS_SPEC_MAX_VARIABLES];
    ss_error *err;         /* gets the line of a setting that gives an impossible value */
    ss_walk_field meeting; /* for a category that has a meeting place */
} ss_drawer;

#define ss_fail_setting(drawer, setting, format, ...)                                              \
    ss_fail((drawer)->err, SS_EINPUT, "%s:%d: " format, (drawer)->category->origin,                \
            (setting)->line, __VA_ARGS__)

/** Draws all of a setting's numbers, and checks them against its form. */
ss_status ss_draw_numbers(ss_drawer *drawer, const ss_setting *setting, double *numbers);

/** Draws the section's number for `key`, which must lie from `least` to `most`. If the key is not
 *  given, the value stays as it is. */
ss_status ss_draw_number(ss_drawer *drawer, const ss_spec_section *section, ss_key key,
                         double least, double most, double *value);

/** Draws the section's "let" variables. */
ss_status ss_draw_variables(ss_drawer *drawer, const ss_spec_section *section);

/** Draws a place in a region: a box of no size, unless the form is `area`. Offsets and opposites
 *  are taken from `previous`. It is SS_EMPTY_BOX if there is no room round the meeting place. */
ss_status ss_draw_place(ss_drawer *drawer, const ss_setting *region, ss_vec2 previous,
                        ss_box *place);

/** The place turned about the origin by the angle whose cosine and sine are `turn`. An area becomes
 *  the box around its turned corners. */
ss_box ss_turn_place(ss_box place, ss_vec2 turn);

#endif
