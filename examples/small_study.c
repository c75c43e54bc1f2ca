/* A small study through the library, as C or C++:
 *
 *   cc small_study.c $(pkg-config --cflags --libs steerspace) -o small_study
 */
#include <steerspace/steerspace.h>

int main(void)
{
    ss_study_options options = ss_study_defaults();
    options.categories = "narrow-crossings";
    options.count = 200;
    options.force = true;

    ss_error err;
    ss_table *summary = NULL;
    ss_status status = ss_run("small.h5", &options, NULL, &summary, &err);
    if (status == SS_OK)
        status = ss_table_write(summary, SS_TABLE_ALIGNED, stdout, &err);
    if (status != SS_OK)
        fprintf(stderr, "%s\n", err.message);
    ss_table_free(summary);
    return status != SS_OK;
}
