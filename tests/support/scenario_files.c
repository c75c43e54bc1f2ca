#include "tests/support/scenario_files.h"

static void keep_warning(void *context, const char *message)
{
    const char **warnings = context;
    if (warnings)
        *warnings = ss_test_format("%s%s\n", *warnings, message);
}

ss_scenario *ss_test_load(const char *path, const char **warnings)
{
    ss_observer observer = {.warn = keep_warning, .context = warnings};
    ss_scenario_list list = {0};
    SS_ASSERT_OK(ss_scenario_file_read(path, &observer, &list, &err));
    cr_assert_eq(list.count, 1);
    ss_scenario *scenario = list.items[--list.count];
    ss_scenario_list_free(&list);
    return scenario;
}

const char *ss_test_refusal(const char *path)
{
    ss_scenario_list list = {0};
    ss_error err = {""};
    cr_assert_eq(ss_scenario_file_read(path, NULL, &list, &err), SS_EINPUT, "accepted: %s",
                 ss_test_read(path, NULL));
    cr_expect_eq(list.count, 0);
    ss_scenario_list_free(&list);
    return ss_test_format("%s", err.message);
}

bool ss_test_box_is(ss_box box, double xmin, double ymin, double xmax, double ymax)
{
    return box.xmin == xmin && box.ymin == ymin && box.xmax == xmax && box.ymax == ymax;
}
