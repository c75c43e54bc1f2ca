#include "report/draw_plan.h"

#include "core/text/suggest.h"
#include "io/scenario/maps/floor_plan.h"
#include "report/picture/heat_map.h"
#include "study/stored/copy.h"

#include <string.h>
#include <strings.h>

static ss_status save(const ss_trouble *trouble, size_t columns, const char *picture, bool force,
                      ss_error *err)
{
    double width = columns == 1 ? 560 : 380 * (double)columns;
    ss_canvas canvas;
    SS_TRY(ss_canvas_open(&canvas, picture, force,
                          (ss_vec2){width, ceil(ss_heat_map_height(trouble, width, columns))},
                          err));
    return ss_canvas_close(&canvas, ss_heat_map_draw(canvas.cairo, trouble, width, columns, err),
                           err);
}

ss_status ss_draw_floor_plan(const char *path, double scale, const char *picture, bool force,
                             const ss_observer *observer, ss_error *err)
{
    ss_floor_plan plan;
    SS_TRY(ss_floor_plan_read(path, scale, observer, &plan, err));
    const char *slash = strrchr(path, '/');
    ss_trouble bare = {.options.category = slash ? slash + 1 : path, .map = plan.map};
    ss_status status = save(&bare, 1, picture, force, err);
    ss_trouble_free(&bare);
    return status;
}

static ss_status choose_category(ss_study *study, const char **category, ss_error *err)
{
    if (*category)
        return ss_study_check_category(study, *category, err);
    size_t count = ss_study_category_count(study), candidates = 0;
    for (size_t i = 0; i < count; i++)
        if (count == 1 || ss_is_on_floor_plan(study, ss_study_category(study, i))) {
            *category = ss_study_category(study, i);
            candidates++;
        }
    if (candidates != 1)
        return ss_fail(err, SS_EUSAGE, "%s: a heat map is of one category; choose it with -s",
                       ss_study_path(study));
    return SS_OK;
}

static ss_status draw_heat(ss_study *study, const char *picture, const ss_draw_options *options,
                           ss_trouble *trouble, const ss_observer *observer, ss_error *err)
{
    ss_trouble_options wanted = {options->selection, options->algorithms, SS_HEAT_EFFORT,
                                 options->count,     options->threads,    .observer = observer};
    while (options->measure &&
           strcasecmp(options->measure, ss_heat_measure_names[wanted.measure]) != 0)
        if (++wanted.measure == SS_HEAT_MEASURES)
            return ss_fail_unknown(err, SS_EUSAGE, "measure", options->measure,
                                   ss_heat_measure_names, SS_HEAT_MEASURES);
    SS_TRY(choose_category(study, &wanted.category, err));
    SS_TRY(ss_trouble_find(study, &wanted, trouble, err));
    size_t columns = options->columns ? options->columns : ss_heat_map_columns(trouble);
    return save(trouble, columns < trouble->algorithms.count ? columns : trouble->algorithms.count,
                picture, options->force, err);
}

ss_status ss_draw_heat(const char *study, const char *picture, const ss_draw_options *options,
                       const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_TRY(ss_refuse_same_file(picture, study, err));
    SS_TRY(ss_canvas_check(picture, options->force, err));
    if (ss_floor_plan_format(study))
        return ss_fail(err, SS_EUSAGE,
                       "%s is a floor plan, but a heat map is of a study; make one with "
                       "'steerspace run --map %s -o STUDY'",
                       study, study);
    ss_study *opened = NULL;
    SS_TRY(ss_study_open(study, &opened, err));
    ss_trouble trouble = {0};
    ss_status status = draw_heat(opened, picture, options, &trouble, observer, err);
    if (status == SS_OK && table)
        status = ss_trouble_table(&trouble, table, err);
    ss_trouble_free(&trouble);
    return ss_study_close(opened, status, err);
}
