#include "io/scenario/csv.h"

#include "core/text/number.h"
#include "io/syntax/exact_circle.h"

const char *const ss_csv_kind_names[SS_CSV_KINDS] = {"agent", "goal", "box", "circle", "vertex"};

const char *const ss_csv_number_names[SS_CSV_NUMBERS] = {
    "id",    "x",    "y",    "goal_x", "goal_y", "radius", "speed", "heading", "initial_speed",
    "group", "xmin", "ymin", "xmax",   "ymax"};

ss_csv_row ss_csv_empty_row(ss_csv_kind kind)
{
    ss_csv_row row = {.kind = kind};
    for (size_t i = 0; i < SS_CSV_NUMBERS; i++)
        row.of[i] = NAN;
    return row;
}

static void put_row(FILE *file, size_t id, ss_csv_row *row)
{
    row->of[SS_CSV_ID] = (double)id;
    fputs(ss_csv_kind_names[row->kind], file);
    for (size_t i = 0; i < SS_CSV_NUMBERS; i++) {
        char text[SS_NUMBER_BYTES] = "";
        if (!isnan(row->of[i]))
            ss_format_exact(text, row->of[i]);
        fputc(',', file);
        fputs(text, file);
    }
    fputc('\n', file);
}

/* A y column follows its x column. */
static void set_point(ss_csv_row *row, size_t x_column, ss_vec2 point)
{
    row->of[x_column] = point.x;
    row->of[x_column + 1] = point.y;
}

static void set_box(ss_csv_row *row, ss_box box)
{
    set_point(row, SS_CSV_XMIN, (ss_vec2){box.xmin, box.ymin});
    set_point(row, SS_CSV_XMAX, (ss_vec2){box.xmax, box.ymax});
}

static void set_goal(ss_csv_row *row, const ss_goal *goal)
{
    ss_box box = goal->box;
    if (box.xmin == box.xmax && box.ymin == box.ymax)
        set_point(row, SS_CSV_GOAL_X, (ss_vec2){box.xmin, box.ymin});
    else
        set_box(row, box);
    row->of[SS_CSV_SPEED] = goal->speed;
}

static void put_agent(FILE *file, size_t id, const ss_agent *agent, const ss_goal *goals)
{
    ss_csv_row row = ss_csv_empty_row(SS_CSV_AGENT);
    set_point(&row, SS_CSV_X, agent->start);
    row.of[SS_CSV_RADIUS] = agent->radius;
    row.of[SS_CSV_HEADING] = agent->heading;
    row.of[SS_CSV_INITIAL_SPEED] = agent->initial_speed;
    row.of[SS_CSV_GROUP] = agent->group;
    for (size_t i = 0; i < agent->goal_count; i++) {
        set_goal(&row, &goals[agent->first_goal + i]);
        put_row(file, id, &row);
        row = ss_csv_empty_row(SS_CSV_GOAL);
    }
}

static void put_obstacle(FILE *file, size_t id, const ss_obstacle *obstacle,
                         const ss_vec2 *vertices)
{
    ss_csv_row row = ss_csv_empty_row(SS_CSV_VERTEX);
    if (obstacle->shape == SS_SHAPE_BOX) {
        row.kind = SS_CSV_BOX;
        set_box(&row, obstacle->box);
        put_row(file, id, &row);
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_vec2 centre;
        ss_exact_circle(obstacle->box, &centre, &row.of[SS_CSV_RADIUS]);
        row.kind = SS_CSV_CIRCLE;
        set_point(&row, SS_CSV_X, centre);
        put_row(file, id, &row);
    }
    for (size_t i = 0; i < obstacle->vertex_count; i++) {
        set_point(&row, SS_CSV_X, vertices[obstacle->first_vertex + i]);
        put_row(file, id, &row);
    }
}

void ss_scenario_csv_write(FILE *file, const ss_scenario *scenario, const char *name)
{
    (void)name; /* a CSV scenario is named after its file */
    fputs("kind", file);
    for (size_t i = 0; i < SS_CSV_NUMBERS; i++)
        fprintf(file, ",%s", ss_csv_number_names[i]);
    fputc('\n', file);
    for (size_t i = 0; i < scenario->agent_count; i++)
        put_agent(file, i, &scenario->agents[i], scenario->goals);
    for (size_t i = 0; i < scenario->map->obstacle_count; i++)
        put_obstacle(file, i, &scenario->map->obstacles[i], scenario->map->vertices);
}
