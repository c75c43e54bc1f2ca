/* Builds a doorway in memory, narrows it step by step, and rates and simulates each version.
 *     cc editor.c $(pkg-config --cflags --libs steerspace) -o editor */
#include <steerspace/steerspace.h>

#include <stdlib.h>

static ss_error err;

static void check(ss_status status)
{
    if (status != SS_OK) {
        fprintf(stderr, "%s\n", err.message);
        exit(EXIT_FAILURE);
    }
}

/* Prints a table's first row, in the named column, and frees the table. */
static void print(ss_table *table, const char *column)
{
    printf(", %s %.3f", column, ss_table_number(table, 0, ss_table_find(table, column)));
    ss_table_free(table);
}

int main(void)
{
    ss_scenario *scenario = NULL;
    check(ss_scenario_new(&scenario, &err));
    ss_walker_options walker = ss_walker_defaults();
    for (int i = 0; i < 4; i++) {
        walker.x = i % 2 ? 5 : -5;
        walker.goal_x = -walker.x;
        walker.y = walker.goal_y = i - 1.5;
        check(ss_scenario_set_agent(scenario, SS_APPEND, &walker, &err));
    }
    const double lower_wall[] = {-0.5, -20, 0.5, -0.5};
    check(ss_scenario_add_obstacle(scenario, "box", lower_wall, 4, &err));

    for (int width = 4; width > 1; width--) {
        const double upper_wall[] = {-0.5, width - 0.5, 0.5, 20};
        ss_table *rating = NULL, *outcome = NULL;
        check(ss_scenario_add_obstacle(scenario, "box", upper_wall, 4, &err));
        check(ss_scenario_rate(scenario, NULL, NULL, &rating, &err));
        check(ss_scenario_simulate(scenario, "orca", NULL, NULL, &outcome, NULL, &err));
        printf("a door of %d m", width);
        print(rating, "predicted");
        print(outcome, "quality");
        printf("\n");
        check(ss_scenario_remove_obstacle(scenario, 1, &err));
    }
    ss_scenario_free(scenario);
    return EXIT_SUCCESS;
}
