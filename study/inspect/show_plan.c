#include "study/inspect/show_plan.h"

#include "core/base/array.h"
#include "io/scenario/maps/floor_plan.h"

ss_status ss_show_floor_plan(const char *path, double scale, const ss_observer *observer,
                             ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "format"},
        {.name = "pieces", .type = SS_COLUMN_INTEGER},
        {.name = "holes", .type = SS_COLUMN_INTEGER},
        {.name = "area", .type = SS_COLUMN_REAL, .decimals = 1, .heading = "area (m2)"},
        {.name = "obstacles", .type = SS_COLUMN_INTEGER},
        {.name = "xmin", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "ymin", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "xmax", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "ymax", .type = SS_COLUMN_REAL, .decimals = 2}};
    ss_floor_plan plan;
    SS_TRY(ss_floor_plan_read(path, scale, observer, &plan, err));
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_table_put_text(made, plan.format);
    if (plan.pieces > 0) {
        ss_table_set_title(
            made, "%s is a walkable area in %zu piece%s, with %zu pillar%s or other hole%s", path,
            plan.pieces, plan.pieces == 1 ? "" : "s", plan.holes, plan.holes == 1 ? "" : "s",
            plan.holes == 1 ? "" : "s");
        ss_table_put_integer(made, (int64_t)plan.pieces);
        ss_table_put_integer(made, (int64_t)plan.holes);
        ss_table_put_real(made, plan.area);
    } else {
        ss_table_set_title(made, "%s is a floor plan", path);
        for (int column = 0; column < 3; column++)
            ss_table_put_empty(made);
    }
    ss_table_put_integer(made, (int64_t)plan.map->obstacle_count);
    const double bounds[] = {plan.bounds.xmin, plan.bounds.ymin, plan.bounds.xmax,
                             plan.bounds.ymax};
    for (size_t i = 0; i < SS_COUNT(bounds); i++)
        ss_table_put_real(made, bounds[i]);
    ss_table_add_note(made, "It has no agents. 'steerspace run --map' draws scenarios on it.");
    ss_map_release(plan.map);
    return ss_table_finish(made, SS_OK, table, err);
}
