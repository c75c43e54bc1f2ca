/* The `view` command: a web page that replays a trajectory, or simulated runs of a scenario. */
#ifndef SS_REPORT_VIEW_H
#define SS_REPORT_VIEW_H

#include "core/base/error.h"

/** Start from ss_view_defaults(). 0 and NULL mean that an option is not given. */
typedef struct ss_view_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    int threads; /**< 0: all */
    bool force;  /**< replace the page if it exists */
    /** A list with commas, which also says that the file holds scenarios. NULL: those that a study
     *  has results of, or else the default ones. */
    const char *algorithms;
    const char *rules, *sketch; /**< files of behaviours to detect besides the built-in ones */
    const char *selection;      /**< CATEGORY/INDEX, in the file or in `scenario` */
    size_t agents;              /**< rows of a MovingAI .scen in each scenario; 0: ten */

    /* These are only for a trajectory. */
    const char *scenario; /**< the study or scenario file that was walked */
    double radius;        /**< m, of everyone, if there is no scenario */
    double fps;           /**< frame numbers a second */
    const char *unit;     /**< "m", "cm" or "mm" */
    const char *columns;  /**< a list with commas, such as "frame,id,x,y" */

    /** The page quotes the options in a command line. These give the numbers as the user typed
     *  them; if NULL, the numbers are formatted. */
    const char *agents_text, *radius_text, *fps_text;

    const char *run; /**< the run to show, of a trajectory that has several; NULL: the first */
} ss_view_options;

static inline ss_view_options ss_view_defaults(void)
{
    static ss_view_options zero;
    ss_view_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Writes one HTML file for a trajectory, or for one scenario of a study or scenario file.
 *  `options` and `observer` may be NULL. */
ss_status ss_view(const char *file, const char *page, const ss_view_options *options,
                  const ss_observer *observer, ss_error *err);

#endif
