/* The eight SteerPlex features of a scenario (Berseth, Kapadia and Faloutsos, 2013). */
#ifndef SS_COMPLEXITY_STEERPLEX_FEATURES_H
#define SS_COMPLEXITY_STEERPLEX_FEATURES_H

#include "complexity/interactions/interactions.h"

typedef enum ss_feature {
    SS_F_I,      /* expected interactions */
    SS_F_I_REF,  /* those of the reference agent */
    SS_F_O,      /* (interaction, obstacle) pairs that are near */
    SS_F_O_REF,  /* those of the reference agent */
    SS_F_CI,     /* ordered pairs of interactions that are near in space and time */
    SS_F_CI_REF, /* those in which both are the reference agent's */
    SS_F_OPEN,   /* m^2 of the interactions' bounding box that no obstacle covers */
    SS_F_OG,     /* groups of obstacles that overlap or touch */
    SS_FEATURE_COUNT
} ss_feature;

/** "f_i", "f_i_ref" and so on. */
extern const char *const ss_feature_names[SS_FEATURE_COUNT];

/** Rates a planned scenario. Agents with no path add nothing. */
ss_status ss_features_compute(const ss_scenario *scenario, ss_path_kind paths,
                              double features[SS_FEATURE_COUNT], ss_error *err);

#endif
