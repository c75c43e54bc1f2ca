/* Shrinking a scenario, with a picture of the runs in what is left. */
#include "study/search/shrink.h"

#include "core/base/arguments.h"
#include "report/picture/canvas.h"
#include "report/picture/sheet.h"

static ss_status draw(const ss_scenario *scenario, const char *title,
                      const ss_algorithm_list *algorithms, const ss_shrink_options *options,
                      const ss_observer *observer, ss_error *err)
{
    const ss_sheet_options drawing = {*algorithms, .threads = options->threads,
                                      .force = options->force, .observer = observer};
    ss_sheet sheet = {0};
    ss_status status = ss_sheet_add(&sheet, scenario, title, err);
    if (status == SS_OK)
        status = ss_sheet_write(&sheet, &drawing, options->picture, err);
    ss_sheet_free(&sheet);
    return status;
}

ss_status ss_shrink(const char *file, const char *output, const ss_shrink_options *options,
                    const ss_observer *observer, ss_table **table, ss_error *err)
{
    static const ss_shrink_drawer drawer = {ss_canvas_check, draw};
    SS_NEED_OUTPUT(table);
    SS_NEED(file);
    SS_NEED(output);
    return ss_shrink_file(file, output, options, &drawer, observer, table, err);
}
