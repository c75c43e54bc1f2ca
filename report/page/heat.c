#include "report/page/heat.h"

#include "report/page/packet.h"
#include "report/page/page.h"

static void add_measure_columns(ss_table *table)
{
    for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
        ss_page_add_column(table, ss_heat_measure_names[measure], 3);
}

static void put_measures(ss_table *table, const ss_heat_cell *cell)
{
    for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
        ss_table_put_real(table, ss_heat_value(cell, measure));
}

static ss_table *cells_table(const ss_heat *heat)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_page_add_column(table, "x", 0);
    ss_page_add_column(table, "y", 0);
    add_measure_columns(table);
    for (size_t i = 0; i < heat->count; i++) {
        ss_table_put_integer(table, heat->cells[i].x);
        ss_table_put_integer(table, heat->cells[i].y);
        put_measures(table, &heat->cells[i]);
    }
    return table;
}

static ss_table *places_table(const ss_trouble *trouble)
{
    ss_table *table = ss_table_create((ss_column[]){{.name = "algorithm"}, {.name = "measure"}}, 2);
    ss_page_add_column(table, "x", 3);
    ss_page_add_column(table, "y", 3);
    add_measure_columns(table);
    ss_page_add_column(table, "passing", 0);
    ss_page_add_column(table, "index", 0);
    for (size_t a = 0; a < trouble->algorithms.count; a++)
        for (ss_heat_measure measure = 0; measure < SS_HEAT_MEASURES; measure++)
            for (size_t i = 0; i < trouble->of[a].place_count[measure]; i++) {
                const ss_heat_place *worst = &trouble->of[a].places[measure][i];
                ss_table_put_text(table, ss_algorithm_name(trouble->algorithms.items[a]));
                ss_table_put_text(table, ss_heat_measure_names[measure]);
                ss_table_put_real(table, worst->centre.x);
                ss_table_put_real(table, worst->centre.y);
                put_measures(table, worst->cell);
                ss_table_put_integer(table, (int64_t)worst->cell->passing);
                ss_table_put_integer(table, worst->cell->worst_index[measure]);
            }
    return table;
}

static ss_table *maps_table(const ss_trouble *trouble)
{
    ss_table *table = ss_table_create(&(ss_column){.name = "algorithm"}, 1);
    ss_page_add_column(table, "cell", 9);
    ss_page_add_column(table, "scenarios", 0);
    ss_page_add_column(table, "maps_differ", 0);
    for (size_t a = 0; a < trouble->algorithms.count; a++) {
        ss_table_put_text(table, ss_algorithm_name(trouble->algorithms.items[a]));
        ss_table_put_real(table, trouble->of[a].heat.cell_size);
        ss_table_put_integer(table, (int64_t)trouble->scenario_count);
        ss_table_put_integer(table, trouble->maps_differ);
    }
    return table;
}

ss_status ss_page_add_heat(FILE *page, size_t place, const ss_trouble *trouble, ss_error *err)
{
    ss_name name;
    for (size_t a = 0; a < trouble->algorithms.count; a++) {
        snprintf(name.text, sizeof name.text, "%zu/heat/%zu", place, a);
        SS_TRY(ss_page_take_table(page, name.text, cells_table(&trouble->of[a].heat), err));
    }
    snprintf(name.text, sizeof name.text, "%zu/heat", place);
    SS_TRY(ss_page_take_table(page, name.text, maps_table(trouble), err));
    snprintf(name.text, sizeof name.text, "%zu/places", place);
    return ss_page_take_table(page, name.text, places_table(trouble), err);
}
