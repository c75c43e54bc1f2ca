/* The commands that describe, run and draw scenarios (docs/c-library.md).
 * `options` and `observer` may be NULL, and lists are comma-separated. Free each table with
 * ss_table_free, even after a failure. */
#ifndef STEERSPACE_INSPECT_H
#define STEERSPACE_INSPECT_H

#include <steerspace/table.h>

/** Start from ss_list_defaults(). */
typedef struct ss_list_options {
    size_t size;      /**< of this struct, so that later versions can add to it */
    const char *kind; /**< "categories", "algorithms" or "parameters"; NULL: all three */
} ss_list_options;

static inline ss_list_options ss_list_defaults(void)
{
    static ss_list_options zero;
    ss_list_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Lists what is built in, with the columns kind, name and summary. */
SS_API ss_status ss_list(const ss_list_options *options, const ss_observer *observer,
                         ss_table **table, ss_error *err);

/** Start from ss_show_defaults(). */
typedef struct ss_show_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *selection; /**< CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    const char *table;     /**< features, reasons, meetings, agents, results or traits */
    const char *model;     /**< a model file; NULL: the built-in model */
    double scale;          /**< m a pixel, for a floor plan that is a PNG or PGM */
} ss_show_options;

static inline ss_show_options ss_show_defaults(void)
{
    static ss_show_options zero;
    ss_show_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Gives a table of one scenario, by default its features, if the options name a table or a
 * scenario, or if a scenario file has only one. Otherwise it gives a table of the file's contents.
 */
SS_API ss_status ss_show(const char *file, const ss_show_options *options,
                         const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_trace_defaults(). */
typedef struct ss_trace_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *algorithm; /**< required */
    const char *selection; /**< CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /**< rows of a MovingAI .scen in each scenario; 0: ten */
    const char *format;    /**< "csv", "rec" or "pedpy"; NULL: by the output's extension */
    bool force;            /**< replace the file */
    int threads;           /**< 0: all */
    uint64_t repeat;       /**< run this repeat of the scenario; 0: the scenario itself */
} ss_trace_options;

static inline ss_trace_options ss_trace_defaults(void)
{
    static ss_trace_options zero;
    ss_trace_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Runs one scenario and writes its trajectory to `output`. *table has one row, the outcome. */
SS_API ss_status ss_trace(const char *file, const char *output, const ss_trace_options *options,
                          const ss_observer *observer, ss_table **table, ss_error *err);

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
    /** Lay a heat map on the floor plan of one category of one study, from `count` runs (0: 2000).
     *  The table then lists the worst places. */
    bool heat;
    const char *measure; /**< of the heat map: "effort" (NULL), "stall" or "collisions" */

    /* These are only for a trajectory file. 0 and NULL mean that an option is not given. */
    const char *scenario;     /**< the study or scenario file that was walked */
    double radius;            /**< m, of everyone, if there is no scenario */
    double fps;               /**< frame numbers a second */
    const char *unit;         /**< "m", "cm" or "mm" */
    const char *file_columns; /**< such as "frame,id,x,y" */
    const char *run;          /**< the run to show, of a file that has several; NULL: the first */

    /** NULL, or as in ss_study_options. A trajectory file is then taken for a robot's episode. */
    const struct ss_robot_options *robot;
} ss_draw_options;

static inline ss_draw_options ss_draw_defaults(void)
{
    static ss_draw_options zero;
    ss_draw_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Draws scenarios, taken evenly from the files, into a .png, .svg or .pdf file, or animates the
 * runs of one scenario in a .gif file. *table has one
 * row: how many were drawn, and how many selected. */
SS_API ss_status ss_draw(const char *const *files, size_t file_count, const char *picture,
                         const ss_draw_options *options, const ss_observer *observer,
                         ss_table **table, ss_error *err);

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
    const char *run;      /**< the run to show, of a file that has several; NULL: the first */
} ss_view_options;

static inline ss_view_options ss_view_defaults(void)
{
    static ss_view_options zero;
    ss_view_options options = zero;
    options.size = sizeof options;
    return options;
}

/** Writes a web page that replays a trajectory, or simulated runs of one scenario. */
SS_API ss_status ss_view(const char *file, const char *page, const ss_view_options *options,
                         const ss_observer *observer, ss_error *err);

#endif
