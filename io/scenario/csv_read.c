#include "io/scenario/csv.h"

#include "core/base/array.h"
#include "core/text/suggest.h"
#include "io/file/fields.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KIND = SS_CSV_NUMBERS, UNUSED, HEADER_BYTES = 4096, MOST_TITLES = 20 };
enum { NO_GROUP = INT32_MAX };

#define BIT(column) (1U << (column))
#define PAIR(x_column) (3U << (x_column))

enum {
    PLACE = PAIR(SS_CSV_X),
    GOAL_POINT = PAIR(SS_CSV_GOAL_X),
    CORNERS = PAIR(SS_CSV_XMIN) | PAIR(SS_CSV_XMAX)
};

/* The cells that each kind of row must fill, and those that it may. */
static const struct {
    unsigned needed, allowed;
} cells_of[SS_CSV_KINDS] = {
    [SS_CSV_AGENT] = {PLACE, ~0U},
    [SS_CSV_GOAL] = {0, GOAL_POINT | CORNERS | BIT(SS_CSV_SPEED)},
    [SS_CSV_BOX] = {CORNERS, 0},
    [SS_CSV_CIRCLE] = {PLACE | BIT(SS_CSV_RADIUS), 0},
    [SS_CSV_VERTEX] = {PLACE | BIT(SS_CSV_ID), 0},
};

typedef struct header {
    char separator;
    unsigned char roles[SS_MAX_FIELDS]; /* an index into ss_csv_row.of, or KIND or UNUSED */
    size_t count, line;
    unsigned present, repeated; /* a bit for each role */
    char unused[200];           /* the names of the unused columns */
    bool has_times;
} header;

typedef struct csv_reader {
    const char *path;
    const ss_observer *observer;
    ss_error *err;
    header columns;
    char decimal_mark; /* 0 until one is seen */
    ss_scenario *scenario;
    size_t line; /* the line that an error is reported at */
    /* An agent or polygon can span several rows, so it is added when the next object begins. */
    ss_csv_row pending;
    size_t pending_line; /* 0 if there is none */
    ss_goal *goals;
    size_t goal_count, goal_capacity;
    ss_vec2 *vertices;
    size_t vertex_count, vertex_capacity;
} csv_reader;

/* Whether a column's name is `word`, alone or before a bracket. */
static bool has_stem(const char *name, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(name, word, length) == 0 &&
           strchr("([", name[length + strspn(name + length, "_")]);
}

/* A name may give its unit, as in "x (m)". Values are not converted, so it must be our unit. */
static bool has_expected_unit(const char *name, int role)
{
    const char *unit = role == SS_CSV_SPEED || role == SS_CSV_INITIAL_SPEED ? "m/s"
                       : role == SS_CSV_HEADING                             ? "rad"
                                                                            : "m";
    const char *bracket = strpbrk(name, "([");
    size_t length = strlen(unit);
    return !bracket ||
           (strncasecmp(bracket + 1, unit, length) == 0 && strcspn(bracket + 1, ")]") == length);
}

static unsigned char role_of(char *name)
{
    for (char *c = name; (c = strpbrk(c, " -"));)
        *c = '_';
    for (int role = 0; role < SS_CSV_NUMBERS; role++)
        if (has_stem(name, ss_csv_number_names[role]) && has_expected_unit(name, role))
            return (unsigned char)role;
    return strcasecmp(name, "kind") == 0 ? KIND : UNUSED;
}

static bool parse_header(const char *line, size_t length, char separator, header *columns)
{
    char copy[HEADER_BYTES];
    snprintf(copy, sizeof copy, "%.*s", (int)length, line);
    ss_field_list names;
    ss_fields_split(copy, separator, &names);
    *columns = (header){.separator = separator, .count = names.count};
    for (size_t i = 0; i < names.count; i++) {
        char *name = names.at[i];
        unsigned char role = columns->roles[i] = role_of(name);
        size_t used = strlen(columns->unused);
        if (role == UNUSED && *name)
            snprintf(columns->unused + used, sizeof columns->unused - used, "%s'%.30s'",
                     used ? ", " : "", name);
        columns->repeated |= columns->present & BIT(role) & ~BIT(UNUSED);
        columns->present |= BIT(role);
        columns->has_times |= has_stem(name, "time") || has_stem(name, "frame");
    }
    /* A trajectory has x and y too, and some have goals, but then they also have times. */
    return (columns->present & PLACE) == PLACE && columns->present & (GOAL_POINT | CORNERS) &&
           !columns->has_times;
}

/* Finds the header, which may follow some title lines. */
static bool find_header(const ss_text *text, header *columns)
{
    const char *line = text->bytes;
    for (size_t number = 1; number <= MOST_TITLES && *line; number++) {
        size_t length = strcspn(line, "\n");
        for (const char *separator = ",;\t|"; *separator && length < HEADER_BYTES; separator++)
            if (parse_header(line, length, *separator, columns)) {
                columns->line = number;
                return true;
            }
        line += length + (line[length] == '\n');
    }
    return false;
}

bool ss_scenario_csv_recognises(const ss_text *text)
{
    header columns;
    return find_header(text, &columns);
}

static ss_status parse_kind(const char *field, ss_csv_row *row, ss_error *err)
{
    for (row->kind = 0; row->kind < SS_CSV_KINDS; row->kind++)
        if (strcasecmp(field, ss_csv_kind_names[row->kind]) == 0)
            return SS_OK;
    return ss_fail_unknown(err, SS_EINPUT, "kind", field, ss_csv_kind_names, SS_CSV_KINDS);
}

/* In a comma-separated file, a comma in a number is refused: it could be a thousands separator. */
static ss_status parse_number(csv_reader *r, const char *field, size_t role, ss_csv_row *row)
{
    char mark = 0;
    if (ss_field_number(field, &row->of[role], &mark) && mark != r->columns.separator)
        return ss_field_check_mark(ss_csv_number_names[role], field, mark, &r->decimal_mark,
                                   r->err);
    return ss_fail(r->err, SS_EINPUT, "%s is '%.40s', which is not a plain number such as -1234.5",
                   ss_csv_number_names[role], field);
}

/* *filled gets a bit for each cell that is not empty. NA, which R writes, counts as empty. */
static ss_status parse_row(csv_reader *r, char *line, ss_csv_row *row, unsigned *filled)
{
    *row = ss_csv_empty_row(SS_CSV_AGENT);
    ss_field_list fields;
    ss_fields_split(line, r->columns.separator, &fields);
    if (fields.open_quote)
        return ss_fail(r->err, SS_EINPUT, "a quote is not closed; a cell may have no line break");
    for (size_t column = 0; column < fields.count; column++) {
        const char *field = fields.at[column];
        if (!*field || strcmp(field, "NA") == 0)
            continue;
        if (column >= r->columns.count)
            return ss_fail(r->err, SS_EINPUT, "the row has more than the header's %zu fields",
                           r->columns.count);
        size_t role = r->columns.roles[column];
        if (role == UNUSED)
            continue;
        SS_TRY(role == KIND ? parse_kind(field, row, r->err) : parse_number(r, field, role, row));
        *filled |= BIT(role);
    }
    return SS_OK;
}

static ss_status check_cells(const ss_csv_row *row, unsigned filled, ss_error *err)
{
    unsigned needed = cells_of[row->kind].needed;
    if (row->kind == SS_CSV_AGENT || row->kind == SS_CSV_GOAL) {
        if (filled & GOAL_POINT && filled & CORNERS)
            return ss_fail(err, SS_EINPUT, "a goal is goal_x and goal_y, or a box, but not both");
        needed |= filled & CORNERS ? CORNERS : GOAL_POINT;
    }
    unsigned allowed = cells_of[row->kind].allowed | needed | BIT(SS_CSV_ID) | BIT(KIND);
    unsigned missing = needed & ~filled, wrong = missing ? missing : filled & ~allowed;
    if (wrong)
        return ss_fail(err, SS_EINPUT, "a row of the kind '%s' %s %s", ss_csv_kind_names[row->kind],
                       missing ? "needs a value for" : "has no use for",
                       ss_csv_number_names[__builtin_ctz(wrong)]);
    return SS_OK;
}

static ss_vec2 point_in(const ss_csv_row *row, size_t x_column)
{
    return (ss_vec2){row->of[x_column], row->of[x_column + 1]};
}

static ss_box box_in(const ss_csv_row *row)
{
    const double *of = row->of;
    return (ss_box){of[SS_CSV_XMIN], of[SS_CSV_YMIN], of[SS_CSV_XMAX], of[SS_CSV_YMAX]};
}

static double cell_or(const ss_csv_row *row, size_t column, double fallback)
{
    return isnan(row->of[column]) ? fallback : row->of[column];
}

static ss_status add_agent(csv_reader *r, const ss_csv_row *row)
{
    ss_agent agent = ss_agent_defaults(point_in(row, SS_CSV_X));
    agent.radius = cell_or(row, SS_CSV_RADIUS, agent.radius);
    agent.speed = cell_or(row, SS_CSV_SPEED, agent.speed);
    agent.initial_speed = cell_or(row, SS_CSV_INITIAL_SPEED, agent.initial_speed);
    agent.heading = row->of[SS_CSV_HEADING];
    if (fabs(agent.heading) > SS_MAX_HEADING)
        return ss_fail(r->err, SS_EINPUT,
                       "the heading must be in radians, from -%g to %g, not degrees",
                       SS_MAX_HEADING, SS_MAX_HEADING);
    double group = cell_or(row, SS_CSV_GROUP, 0);
    if (group < 0 || group > SS_MAX_GROUP || group != floor(group))
        return ss_fail(r->err, SS_EINPUT, "the group must be a whole number from 0 to %d",
                       SS_MAX_GROUP);
    agent.group = isnan(row->of[SS_CSV_GROUP]) ? NO_GROUP : (int32_t)group;
    return ss_scenario_add_agent(r->scenario, agent, r->goals, r->goal_count, r->err);
}

static ss_status add_pending(csv_reader *r)
{
    if (!r->pending_line)
        return SS_OK;
    size_t line = r->line;
    r->line = r->pending_line;
    SS_TRY(r->pending.kind == SS_CSV_AGENT
               ? add_agent(r, &r->pending)
               : ss_map_add_polygon(r->scenario->map, r->vertices, r->vertex_count, r->err));
    r->line = line;
    r->pending_line = r->goal_count = r->vertex_count = 0;
    return SS_OK;
}

static ss_status add_goal(csv_reader *r, const ss_csv_row *row)
{
    if (!SS_RESERVE(r->goals, r->goal_capacity, r->goal_count + 1))
        return ss_fail_memory(r->err);
    ss_box box =
        isnan(row->of[SS_CSV_XMIN]) ? ss_box_at(point_in(row, SS_CSV_GOAL_X)) : box_in(row);
    r->goals[r->goal_count++] = (ss_goal){box, row->of[SS_CSV_SPEED]};
    return SS_OK;
}

static ss_status add_row(csv_reader *r, const ss_csv_row *row)
{
    double id = row->of[SS_CSV_ID];
    bool same_id = r->pending_line && (isnan(id) || id == r->pending.of[SS_CSV_ID]);
    if (row->kind == SS_CSV_GOAL)
        return same_id && r->pending.kind == SS_CSV_AGENT
                   ? add_goal(r, row)
                   : ss_fail(r->err, SS_EINPUT, "a goal must follow the row of its agent");
    if (!(row->kind == SS_CSV_VERTEX && r->pending.kind == SS_CSV_VERTEX && same_id))
        SS_TRY(add_pending(r));
    if (row->kind == SS_CSV_BOX)
        return ss_map_add_box(r->scenario->map, box_in(row), r->err);
    if (row->kind == SS_CSV_CIRCLE)
        return ss_map_add_circle(r->scenario->map, point_in(row, SS_CSV_X), row->of[SS_CSV_RADIUS],
                                 r->err);
    if (!r->pending_line) {
        r->pending = *row;
        r->pending_line = r->line;
    }
    if (row->kind == SS_CSV_AGENT)
        return add_goal(r, row);
    if (!SS_RESERVE(r->vertices, r->vertex_capacity, r->vertex_count + 1))
        return ss_fail_memory(r->err);
    r->vertices[r->vertex_count++] = point_in(row, SS_CSV_X);
    return SS_OK;
}

/* Each agent without a group gets a new number above those in the file. */
static void number_groups(ss_scenario *scenario)
{
    int32_t highest = -1;
    ss_agent *end = scenario->agents + scenario->agent_count;
    for (const ss_agent *agent = scenario->agents; agent < end; agent++)
        if (agent->group != NO_GROUP && agent->group > highest)
            highest = agent->group;
    for (ss_agent *agent = scenario->agents; agent < end; agent++)
        if (agent->group == NO_GROUP)
            agent->group = ++highest;
}

/* Warns if a comment line is also a valid row, whose first cell may be a label such as "#3". */
static void warn_if_valid_row(const csv_reader *r, char *line)
{
    csv_reader trial = {.columns = r->columns};
    ss_csv_row row;
    unsigned filled = 0;
    if (r->columns.roles[0] == UNUSED && parse_row(&trial, line, &row, &filled) == SS_OK &&
        check_cells(&row, filled, NULL) == SS_OK)
        ss_warn(r->observer, "%s:%zu: the row is left out, since '#' begins a comment", r->path,
                r->line);
}

static ss_status read_rows(csv_reader *r, ss_text *text)
{
    r->line = r->columns.line;
    if (r->columns.repeated) {
        int role = __builtin_ctz(r->columns.repeated);
        return ss_fail(r->err, SS_EINPUT, "the header has the column %s twice",
                       role == KIND ? "kind" : ss_csv_number_names[role]);
    }
    ss_lines lines = {.rest = text->bytes};
    for (char *line; (line = ss_lines_next(&lines));) {
        if (lines.number <= r->columns.line)
            continue;
        r->line = lines.number;
        if (ss_comment_text(line)) {
            warn_if_valid_row(r, line);
            continue;
        }
        ss_csv_row row;
        unsigned filled = 0;
        SS_TRY(parse_row(r, line, &row, &filled));
        if (!filled)
            continue;
        SS_TRY(check_cells(&row, filled, r->err));
        SS_TRY(add_row(r, &row));
    }
    SS_TRY(add_pending(r));
    if (r->scenario->agent_count == 0)
        return ss_fail(r->err, SS_EINPUT, "a scenario needs at least one agent");
    number_groups(r->scenario);
    return SS_OK;
}

ss_status ss_scenario_csv_read(const char *path, ss_text *text, const ss_observer *observer,
                               ss_scenario_list *list, ss_error *err)
{
    csv_reader r = {path, observer, err, .scenario = ss_scenario_create(NULL)};
    if (!r.scenario)
        return ss_fail_memory(err);
    SS_TRY(ss_scenario_list_add(list, r.scenario, err));
    find_header(text, &r.columns);
    if (*r.columns.unused)
        ss_warn(observer, "%s:%zu: these columns are not used: %s", path, r.columns.line,
                r.columns.unused);
    ss_status status = read_rows(&r, text);
    if (status != SS_OK)
        ss_error_prefix(err, "%s:%zu", path, r.line);
    free(r.goals);
    free(r.vertices);
    return status;
}
