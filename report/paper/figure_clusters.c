/* SteerPlex's Figures 3 and 6: results in clusters by complexity and by feature. */
#include "analyze/stats/kmeans.h"
#include "analyze/stats/statistics.h"
#include "complexity/steerplex/features.h"
#include "report/paper/paper.h"
#include "report/picture/plot.h"
#include "study/stored/columns.h"
#include "study/tables/performance.h"

#include <stdlib.h>
#include <string.h>

#define LEFT 30.0
#define TALL_ROW 62.0 /* points: the height of a panel in the figure by complexity */
#define SHORT_ROW 48.0
#define BLOCK_FOOT 22.0 /* room under a block of panels for tick numbers and labels */

enum { QUALITY, COVERAGE, COLLISIONS, PERFORMANCE, MEASURES };
enum { BY_COMPLEXITY = SS_FEATURE_COUNT, CLUSTERINGS, PANELS_IN_ROW = 4, MOST_SERIES = 40 };

/* Those before PERFORMANCE are also column names in the tables of clusters. */
static const char *const measure_names[MEASURES] = {"quality", "coverage", "collisions",
                                                    "steps / µs"};

/* One algorithm in one cluster. */
typedef struct point {
    double x;
    double y[MEASURES][3]; /* the mean, and the ends of its interval */
} point;

typedef struct series {
    point points[SS_CLUSTER_COUNT];
    size_t count;
} series;

typedef struct clusters {
    ss_study *study;
    const char *category;
    const char *algorithms[MOST_SERIES];
    size_t algorithm_count;
    int measures; /* how many are drawn; PERFORMANCE is left out without timings */
    series of[CLUSTERINGS][MOST_SERIES];
} clusters;

static const char *name_of(int by)
{
    return by == BY_COMPLEXITY ? "complexity" : ss_feature_names[by];
}

static double cell(const ss_table *table, size_t row, const char *stem, const char *end)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s%s", stem, end);
    return ss_table_number(table, row, ss_table_find(table, name.text));
}

/* Each scenario's value that the clustering uses, and its speed (NULL without timings). */
typedef struct scenario_values {
    const double *values, *speeds;
    size_t stride, count;
} scenario_values;

static point read_point(const ss_table *table, size_t row, scenario_values scenarios)
{
    static const char *const ends[] = {"", "_low", "_high"};
    point p = {.x = cell(table, row, "mean", "")};
    for (int measure = 0; measure < PERFORMANCE; measure++)
        for (int end = 0; end < 3; end++)
            p.y[measure][end] = cell(table, row, measure_names[measure], ends[end]);
    double least = cell(table, row, "least", ""), most = cell(table, row, "most", "");
    ss_tally speed = {0};
    for (size_t i = 0; scenarios.speeds && i < scenarios.count; i++) {
        double value = scenarios.values[i * scenarios.stride];
        if (value >= least && value <= most)
            ss_tally_add(&speed, scenarios.speeds[i]);
    }
    p.y[PERFORMANCE][0] = ss_tally_mean(&speed);
    p.y[PERFORMANCE][1] = p.y[PERFORMANCE][2] = NAN;
    return p;
}

static void read_series(clusters *c, const ss_table *table, int by, size_t algorithm,
                        scenario_values scenarios)
{
    series *s = &c->of[by][algorithm];
    ss_row_span rows = ss_rows_of(table, c->category);
    size_t by_column = ss_table_find(table, "by"), name_column = ss_table_find(table, "algorithm");
    for (size_t row = rows.first; row < rows.end; row++) {
        if (strcmp(ss_table_text(table, row, by_column), name_of(by)) != 0 ||
            strcmp(ss_table_text(table, row, name_column), c->algorithms[algorithm]) != 0)
            continue;
        point p = read_point(table, row, scenarios);
        /* An algorithm may be named "panel": its rows then come after the panel's. */
        if (s->count == SS_CLUSTER_COUNT || (s->count > 0 && p.x <= s->points[s->count - 1].x))
            s->count = 0;
        s->points[s->count++] = p;
    }
}

static ss_status read_clusters(clusters *c, const ss_paper_writer *writer, ss_error *err)
{
    double *scores = NULL, *features = NULL;
    size_t count = ss_study_scenario_count(c->study, c->category);
    SS_TRY(ss_stored_read(c->study, c->category, SS_STORED_COMPLEXITY, &scores, err));
    ss_status status = ss_stored_read(c->study, c->category, SS_STORED_FEATURES, &features, err);
    for (size_t a = 0; status == SS_OK && a < c->algorithm_count; a++) {
        double *speeds = NULL;
        c->algorithms[a] = ss_study_algorithm(c->study, c->category, a);
        status = ss_performance_read(c->study, c->category, c->algorithms[a], &speeds, err);
        c->measures = speeds ? MEASURES : c->measures;
        read_series(c, writer->tables[SS_PAPER_CLUSTERS], BY_COMPLEXITY, a,
                    (scenario_values){scores, speeds, 1, count});
        for (int f = 0; f < SS_FEATURE_COUNT; f++)
            read_series(c, writer->tables[SS_PAPER_FEATURE_CLUSTERS], f, a,
                        (scenario_values){features + f, speeds, SS_FEATURE_COUNT, count});
        free(speeds);
    }
    free(features);
    free(scores);
    return status;
}

/* The box around a measure's means in the clusterings from `first` up to `end`. */
static ss_box extent(const clusters *c, int first, int end, int measure, bool with_intervals)
{
    ss_box box = SS_EMPTY_BOX;
    for (int by = first; by < end; by++)
        for (size_t a = 0; a < c->algorithm_count; a++)
            for (size_t i = 0; i < c->of[by][a].count; i++) {
                const point *p = &c->of[by][a].points[i];
                for (int k = 0; k < (with_intervals ? 3 : 1); k++)
                    if (!isnan(p->y[measure][k]))
                        box = ss_box_union(box, ss_box_at((ss_vec2){p->x, p->y[measure][k]}));
            }
    return box;
}

static void draw_series(const ss_plot *plot, const series *s, int measure, size_t algorithm,
                        bool with_intervals)
{
    ss_vec2 places[SS_CLUSTER_COUNT];
    if (s->count == 0 || isnan(s->points[0].y[measure][0]))
        return;
    for (size_t i = 0; i < s->count; i++) {
        const double *y = s->points[i].y[measure];
        places[i] = ss_plot_place(plot, (ss_vec2){s->points[i].x, y[0]});
        if (with_intervals && !isnan(y[1]))
            ss_canvas_line(plot->cairo, ss_plot_place(plot, (ss_vec2){s->points[i].x, y[1]}),
                           ss_plot_place(plot, (ss_vec2){s->points[i].x, y[2]}));
    }
    ss_canvas_stroke(plot->cairo, ss_series_colour(algorithm), 0.6, 0.6);
    for (size_t i = 0; i < s->count; i++)
        cairo_line_to(plot->cairo, places[i].x, places[i].y);
    ss_canvas_stroke(plot->cairo, ss_series_colour(algorithm), 1, 0.8);
    for (size_t i = 0; i < s->count; i++)
        ss_plot_mark(plot->cairo, places[i], algorithm);
}

/* A row of panels for each measure, and a column for each of `across` clusterings from `first`. */
static void draw_block(cairo_t *cairo, const clusters *c, int first, int across, double top)
{
    bool alone = across == 1;
    double width = (SS_FIGURE_WIDTH - LEFT) / across, height = alone ? TALL_ROW : SHORT_ROW;
    for (int measure = 0; measure < c->measures; measure++) {
        ss_box ys = extent(c, first, first + across, measure, alone);
        double y = top + height * measure;
        ss_plot_label_upward(cairo, (ss_vec2){7, y + height / 2}, height, measure_names[measure]);
        for (int by = first; by < first + across; by++) {
            ss_box xs = extent(c, by, by + 1, QUALITY, false);
            double x = LEFT + width * (by - first);
            ss_plot plot = {cairo, (ss_box){x, y + 4, x + width - 5, y + height - 2},
                            ss_axis_over(ss_min(xs.xmin, 0), xs.xmax, alone ? 6 : 2),
                            ss_axis_over(ys.ymin, ys.ymax, 4)};
            plot.x.high = ss_max(xs.xmax, plot.x.low + plot.x.step);
            plot.x.unnumbered = measure + 1 < c->measures;
            plot.y.unnumbered = by > first;
            ss_plot_draw_axes(&plot);
            for (size_t a = 0; a < c->algorithm_count; a++)
                draw_series(&plot, &c->of[by][a], measure, a, alone);
            if (!plot.x.unnumbered)
                ss_plot_label(cairo, (ss_vec2){x + width / 2 - 2, y + height + 16}, width,
                              alone ? "mean complexity of the cluster" : name_of(by));
        }
    }
}

static double legend_height(const clusters *c)
{
    return ss_plot_legend_height(c->algorithms, c->algorithm_count);
}

static ss_status draw_by_complexity(cairo_t *cairo, const void *data, ss_error *err)
{
    (void)err;
    const clusters *c = data;
    ss_plot_draw_legend(cairo, 0, c->algorithms, c->algorithm_count);
    draw_block(cairo, c, BY_COMPLEXITY, 1, legend_height(c));
    return SS_OK;
}

static ss_status draw_by_features(cairo_t *cairo, const void *data, ss_error *err)
{
    (void)err;
    const clusters *c = data;
    ss_plot_draw_legend(cairo, 0, c->algorithms, c->algorithm_count);
    for (int block = 0; block < SS_FEATURE_COUNT / PANELS_IN_ROW; block++)
        draw_block(cairo, c, block * PANELS_IN_ROW, PANELS_IN_ROW,
                   legend_height(c) + block * (c->measures * SHORT_ROW + BLOCK_FOOT));
    return SS_OK;
}

static ss_status save_both(ss_paper_writer *writer, const clusters *c, ss_error *err)
{
    ss_name shows;
    snprintf(shows.text, sizeof shows.text,
             "Results in clusters by complexity, with 95%% intervals (%s)", c->category);
    SS_TRY(ss_paper_save_figure(writer,
                                (ss_figure){"by-complexity", shows.text,
                                            legend_height(c) + c->measures * TALL_ROW + BLOCK_FOOT,
                                            draw_by_complexity, .data = c},
                                err));
    snprintf(shows.text, sizeof shows.text, "Results in clusters by each feature (%s)",
             c->category);
    double height = legend_height(c) + 2 * (c->measures * SHORT_ROW + BLOCK_FOOT);
    return ss_paper_save_figure(
        writer, (ss_figure){"by-features", shows.text, height, draw_by_features, .data = c}, err);
}

ss_status ss_paper_cluster_figures(ss_paper_writer *writer, ss_error *err)
{
    const char *category = writer->scope.categories[0];
    ss_row_span rows = ss_rows_of(writer->tables[SS_PAPER_CLUSTERS], category);
    if (rows.first == rows.end || !writer->tables[SS_PAPER_FEATURE_CLUSTERS])
        return SS_OK;
    clusters *c = calloc(1, sizeof *c);
    if (!c)
        return ss_fail_memory(err);
    size_t algorithms = ss_study_algorithm_count(writer->study, category);
    c->study = writer->study;
    c->category = category;
    c->algorithm_count = algorithms < MOST_SERIES ? algorithms : MOST_SERIES;
    c->measures = PERFORMANCE;
    ss_status status = read_clusters(c, writer, err);
    if (status == SS_OK)
        status = save_both(writer, c, err);
    free(c);
    return status;
}
