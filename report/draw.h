/* The `draw` command: a picture of scenarios, with their shortest paths or simulated runs. */
#ifndef SS_REPORT_DRAW_H
#define SS_REPORT_DRAW_H

#include "core/base/error.h"

/** Start from ss_draw_defaults(). */
typedef struct ss_draw_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    int threads;            /**< 0: all */
    bool force;             /**< replace the picture if it exists */
    bool interactions;      /**< mark the expected interactions */
    bool whole;             /**< show all of a large map */
    const char *selection;  /**< CATEGORY, CATEGORY/INDEX or a set such as "failure"; NULL: all */
    const char *algorithms; /**< a list with commas; NULL draws the shortest paths */
    size_t count;    /**< the most scenarios to draw; 0: enough for 24 panels, or one a file */
    size_t columns;  /**< panels in a row; 0: chosen to suit a screen */
    size_t agents;   /**< rows of a MovingAI .scen in each scenario; 0: ten */
    uint64_t repeat; /**< draw this repeat of each scenario; 0: the scenario itself */
    double scale;    /**< m a pixel, for a floor plan that is a PNG or PGM */
} ss_draw_options;

static inline ss_draw_options ss_draw_defaults(void)
{
    ss_draw_options options = {.size = sizeof options};
    return options;
}

typedef struct ss_draw_counts {
    size_t drawn, selected; /**< scenarios */
} ss_draw_counts;

/** Draws scenarios, taken evenly from the studies or scenario files, into a .png, .svg or .pdf
 *  file. `options`, `observer` and `counts` may be NULL. */
ss_status ss_draw(const char *const *files, size_t file_count, const char *picture,
                  const ss_draw_options *options, const ss_observer *observer,
                  ss_draw_counts *counts, ss_error *err);

#endif
