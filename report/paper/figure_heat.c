/* The heat maps of a category on a floor plan, and the tables of its worst places. */
#include "core/base/array.h"
#include "report/latex/selection.h"
#include "report/paper/paper.h"
#include "report/picture/heat_map.h"
#include "report/picture/plot.h"

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    return ss_heat_map_draw(cairo, data, SS_WIDE_FIGURE_WIDTH, ss_heat_map_columns(data), err);
}

static ss_status save_places(ss_paper_writer *writer, const ss_trouble *trouble, ss_error *err)
{
    static const ss_column columns[] = {{"algorithm", .section = true},
                                        {"place", .heading = "Place"},
                                        {"x", .decimals = 1, .heading = "$x$ (m)"},
                                        {"y", .decimals = 1, .heading = "$y$ (m)"},
                                        {"effort", .decimals = 2, .heading = "Lost effort (J/kg)"},
                                        {"stall", .decimals = 2, .heading = "Stall (s)"},
                                        {"collisions", .decimals = 3, .heading = "Collisions"},
                                        {"passing", .heading = "Passing"},
                                        {"scenario", .heading = "Scenario"}};
    const char *measure = ss_heat_measure_names[trouble->options.measure];
    ss_table *source = NULL;
    SS_TRY(ss_trouble_table(trouble, &source, err));
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(table,
                       "The worst places by %s for each passing agent, in %zu scenarios (%s)",
                       measure, trouble->scenario_count, trouble->options.category);
    for (size_t i = 0; i < SS_COUNT(columns); i++)
        ss_select_column(table, source, columns[i], false);
    ss_select_rows(table, source, (ss_row_span){0, ss_table_rows(source)});
    ss_select_notes(table, source);
    ss_table_free(source);
    ss_name stem;
    snprintf(stem.text, sizeof stem.text, "places-%s", measure);
    return ss_paper_save_table(writer, stem.text, table, SS_OK, err);
}

ss_status ss_paper_heat(ss_paper_writer *writer, const ss_trouble *trouble, ss_error *err)
{
    static const char *const verbs[SS_HEAT_MEASURES] = {"lose effort", "stall", "collide"};
    for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++) {
        ss_trouble shown = *trouble;
        shown.options.measure = measure;
        ss_name stem, shows;
        snprintf(stem.text, sizeof stem.text, "heat-%s", ss_heat_measure_names[measure]);
        snprintf(shows.text, sizeof shows.text,
                 "Where agents %s on the floor plan, with the worst places numbered (%s)",
                 verbs[measure], trouble->options.category);
        double height =
            ss_heat_map_height(&shown, SS_WIDE_FIGURE_WIDTH, ss_heat_map_columns(&shown));
        SS_TRY(ss_paper_save_figure(
            writer, (ss_figure){stem.text, shows.text, height, draw, &shown, .is_wide = true},
            err));
        SS_TRY(save_places(writer, &shown, err));
    }
    return SS_OK;
}
