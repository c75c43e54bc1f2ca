#include "io/scenario/maps/movingai.h"

#include "core/base/array.h"
#include "core/map/grid_shapes.h"
#include "core/text/number.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MOST_MAPS = 1000, MOST_CELLS = 2 * SS_MAX_GRID_CELLS }; /* over all the maps of one file */

/* The integer fields of a row, which come between the map's name and the path length. */
enum { WIDTH, HEIGHT, START_X, START_Y, GOAL_X, GOAL_Y, NUMBERS };
static const char *const number_names[NUMBERS] = {"width",   "height", "start x",
                                                  "start y", "goal x", "goal y"};

typedef struct row {
    const char *map; /* without its folder */
    int64_t numbers[NUMBERS];
} row;

/* A map that has been loaded and scaled to one size. */
typedef struct loaded_map {
    row named_by;
    int32_t width, height;
    uint32_t *regions;
    uint32_t *last_start; /* for each cell, 1 + the index of the last scenario with a start there */
    ss_map *map;
} loaded_map;

/* The lines that get the same warning. */
typedef struct line_list {
    size_t *lines;
    size_t count, capacity;
} line_list;

enum { BLOCKED, UNREACHABLE, SAME_START, WARNING_KINDS };
static const char *const warning_texts[WARNING_KINDS] = {
    "left out, as the start or goal is a blocked cell",
    "left out, as no path leads from the start to the goal",
    "kept, though an earlier agent of the scenario starts on the same cell"};

typedef struct scen_reader {
    const char *path;
    const ss_observer *observer;
    ss_error *err;
    ss_lines lines;
    bool has_sizes; /* version 0 has none */
    loaded_map *maps;
    size_t map_count, map_capacity, cells;
    size_t agents, rows_left; /* the rows in a scenario, and those left in the current one */
    const ss_map *map;        /* of this scenario */
    ss_scenario *scenario;    /* in the list; NULL until one of its rows is kept */
    ss_scenario_list *list;
    line_list warnings[WARNING_KINDS];
} scen_reader;

static bool is_version(const char *line)
{
    return strncasecmp(line, "version", strlen("version")) == 0;
}

bool ss_movingai_is_scen(const ss_text *text)
{
    const char *start = text->bytes + strspn(text->bytes, " \t\n\"");
    size_t digits = strspn(start, "0123456789"), length = strcspn(start, "\n");
    if (digits > 0 && strchr(" \t", start[digits]))
        for (size_t i = digits; i < length; i++)
            if (strncasecmp(start + i, ".map", strlen(".map")) == 0)
                return true;
    return is_version(start);
}

/* Fields are taken from the end, so that the name of a map may have spaces. */
static char *cut_last_field(char *line)
{
    char *field = line + strlen(line);
    while (field > line && !strchr(" \t", field[-1]))
        field--;
    if (field == line)
        return NULL;
    field[-1] = '\0';
    ss_trim(line);
    return field;
}

static ss_status parse_row(scen_reader *r, char *line, row *parsed)
{
    char *fields[NUMBERS + 1] = {0}; /* and the length, which is not used */
    int first = r->has_sizes ? WIDTH : START_X;
    for (int i = NUMBERS; i >= first; i--)
        fields[i] = cut_last_field(line);
    const char *name = line + strcspn(line, " \t");
    if (!fields[first] || !*name)
        return ss_fail_line(r,
                            "expected the fields bucket, map, %sstart x and y, goal x and y, and "
                            "length, with tabs or spaces between them",
                            r->has_sizes ? "width, height, " : "");
    *parsed = (row){.map = name + strspn(name, " \t")};
    for (const char *c = name; *c; c++)
        if (*c == '/' || *c == '\\')
            parsed->map = c + 1;
    for (int i = first; i < NUMBERS; i++) {
        int least = i < START_X;
        double value = 0;
        if (!ss_parse_real(fields[i], &value) || value != floor(value) || value < least ||
            value > INT32_MAX)
            return ss_fail_line(r, "the %s must be a whole number from %d, not '%.40s'",
                                number_names[i], least, fields[i]);
        parsed->numbers[i] = (int64_t)value;
    }
    return SS_OK;
}

/* Each new cell copies the old cell under its lowest corner, as Moving AI's HOG2 library does. */
static ss_status rescale(scen_reader *r, const row *wanted, ss_grid *grid)
{
    int64_t width = wanted->numbers[WIDTH], height = wanted->numbers[HEIGHT];
    if (!r->has_sizes || (width == grid->width && height == grid->height))
        return SS_OK;
    ss_grid scaled;
    SS_TRY(ss_grid_create_blocked((double)width, (double)height, &scaled, r->err));
    ss_warn(r->observer, "%s:%zu: %s has %d x %d cells, and is rescaled to this row's %d x %d",
            r->path, r->lines.number, wanted->map, grid->width, grid->height, scaled.width,
            scaled.height);
    for (int32_t y = 0; y < height; y++)
        for (int32_t x = 0; x < width; x++) {
            ss_cell old = {(int32_t)((int64_t)x * grid->width / width),
                           (int32_t)((int64_t)y * grid->height / height)};
            *ss_grid_at(&scaled, (ss_cell){x, y}) = *ss_grid_at(grid, old);
        }
    ss_grid_free(grid);
    *grid = scaled;
    r->cells += (size_t)(width * height);
    return SS_OK;
}

static ss_status read_grid(scen_reader *r, const row *wanted, ss_grid *grid)
{
    char path[PATH_MAX];
    const char *slash = strrchr(r->path, '/');
    int folder = slash ? (int)(slash - r->path) + 1 : 0;
    snprintf(path, sizeof path, "%.*s%s", folder, r->path, wanted->map);
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return ss_fail(r->err, SS_EINPUT, "there is no map '%.200s'; it must lie beside this file",
                       wanted->map);
    SS_TRY(ss_movingai_read_grid(path, grid, r->err));
    r->cells += (size_t)grid->width * (size_t)grid->height;
    return rescale(r, wanted, grid);
}

static ss_status load_map(scen_reader *r, ss_grid *grid, loaded_map *built)
{
    SS_TRY(read_grid(r, &built->named_by, grid));
    if (r->cells > MOST_CELLS)
        return ss_fail(r->err, SS_EINPUT, "the maps of one file may have %d cells in all",
                       MOST_CELLS);
    built->width = grid->width;
    built->height = grid->height;
    built->map = ss_map_create();
    built->last_start =
        calloc((size_t)grid->width * (size_t)grid->height, sizeof *built->last_start);
    if (!built->map || !built->last_start)
        return ss_fail_memory(r->err);
    SS_TRY(ss_grid_add_boxes(grid, built->map, r->err));
    return ss_grid_find_regions(grid, &built->regions, r->err);
}

static ss_status find_map(scen_reader *r, const row *wanted, const loaded_map **found)
{
    for (size_t i = r->map_count; i-- > 0;) {
        const row *known = &r->maps[i].named_by;
        *found = &r->maps[i];
        if (known->numbers[WIDTH] == wanted->numbers[WIDTH] &&
            known->numbers[HEIGHT] == wanted->numbers[HEIGHT] &&
            strcmp(known->map, wanted->map) == 0)
            return SS_OK;
    }
    if (r->map_count == MOST_MAPS)
        return ss_fail_line(r, "one file may name %d maps", MOST_MAPS);
    if (!SS_RESERVE(r->maps, r->map_capacity, r->map_count + 1))
        return ss_fail_memory(r->err);
    loaded_map *added = &r->maps[r->map_count++];
    *added = (loaded_map){.named_by = *wanted};
    *found = added;
    ss_grid grid = {0};
    ss_status status = load_map(r, &grid, added);
    ss_grid_free(&grid);
    if (status != SS_OK)
        ss_error_prefix(r->err, "%s:%zu", r->path, r->lines.number);
    return status;
}

static ss_status record_warning(scen_reader *r, int kind)
{
    line_list *list = &r->warnings[kind];
    if (!SS_RESERVE(list->lines, list->capacity, list->count + 1))
        return ss_fail_memory(r->err);
    list->lines[list->count++] = r->lines.number;
    return SS_OK;
}

/* `xy` is a column and a row. */
static ss_status find_region(scen_reader *r, const loaded_map *loaded, const int64_t *xy,
                             uint32_t *region)
{
    if (xy[0] >= loaded->width || xy[1] >= loaded->height)
        return ss_fail_line(r, "the cell (%lld, %lld) is outside the map of %d x %d",
                            (long long)xy[0], (long long)xy[1], loaded->width, loaded->height);
    *region = loaded->regions[xy[1] * loaded->width + xy[0]];
    return SS_OK;
}

static ss_vec2 cell_centre(const int64_t *xy)
{
    return (ss_vec2){(double)xy[0] + 0.5, (double)xy[1] + 0.5};
}

static ss_status add_agent(scen_reader *r, const loaded_map *loaded, const row *task)
{
    if (!r->scenario) {
        r->scenario = ss_scenario_create(loaded->map);
        if (!r->scenario)
            return ss_fail_memory(r->err);
        SS_TRY(ss_scenario_list_add(r->list, r->scenario, r->err));
    }
    ss_agent agent = ss_agent_defaults(cell_centre(task->numbers + START_X));
    agent.group = (int32_t)r->scenario->agent_count;
    uint32_t *last_start =
        &loaded->last_start[task->numbers[START_Y] * loaded->width + task->numbers[START_X]];
    if (*last_start == r->list->count)
        SS_TRY(record_warning(r, SAME_START));
    *last_start = (uint32_t)r->list->count;
    ss_goal goal = {ss_box_at(cell_centre(task->numbers + GOAL_X)), NAN};
    return ss_scenario_add_agent(r->scenario, agent, &goal, 1, r->err);
}

static ss_status read_row(scen_reader *r, char *line)
{
    row task;
    const loaded_map *loaded = NULL;
    uint32_t from = 0, to = 0;
    SS_TRY(parse_row(r, line, &task));
    SS_TRY(find_map(r, &task, &loaded));
    SS_TRY(find_region(r, loaded, task.numbers + START_X, &from));
    SS_TRY(find_region(r, loaded, task.numbers + GOAL_X, &to));
    if (r->rows_left == 0 || loaded->map != r->map) {
        r->rows_left = r->agents;
        r->map = loaded->map;
        r->scenario = NULL;
    }
    r->rows_left--;
    if (!from || !to)
        return record_warning(r, BLOCKED);
    return from == to ? add_agent(r, loaded, &task) : record_warning(r, UNREACHABLE);
}

static ss_status read_version(scen_reader *r, const char *line)
{
    double version = 0;
    if (!ss_parse_real(line + strlen("version"), &version) || (version != 0 && version != 1))
        return ss_fail_line(r, "expected 'version 1', found '%.40s'", line);
    r->has_sizes = version == 1;
    return SS_OK;
}

/* Without a version line, the rows themselves show whether they have a width and height. */
static bool has_nine_fields(const char *line)
{
    int fields = 0;
    for (; *line; line += strspn(line, " \t"), fields++)
        line += strcspn(line, " \t");
    return fields >= 9;
}

/* Replaces the quotes, commas or semicolons that a spreadsheet adds with spaces. */
static void undo_spreadsheet(char *line)
{
    int separator = strchr(line, '\t') ? '"' : strchr(line, ';') ? ';' : ',';
    /* In a row with spaces between its fields, a lone comma is the length's decimal mark. */
    if (separator == ',' && strchr(line, ',') == strrchr(line, ','))
        separator = '"';
    for (; *line; line++)
        if (*line == '"' || *line == separator)
            *line = ' ';
}

static ss_status read_rows(scen_reader *r)
{
    bool first = true;
    for (char *line; (line = ss_lines_next(&r->lines));) {
        undo_spreadsheet(line);
        line = ss_trim(line);
        if (!*line)
            continue;
        if (first)
            r->has_sizes = has_nine_fields(line);
        first = false;
        SS_TRY(is_version(line) ? read_version(r, line) : read_row(r, line));
    }
    return SS_OK;
}

/* Lists every line number, with ranges such as "12-21", in as few warnings as possible. */
static void warn_of(const scen_reader *r, const line_list *list, const char *why)
{
    for (size_t next = 0; next < list->count;) {
        char numbers[600];
        size_t used = 0, begun = next;
        while (next < list->count && used + (size_t)2 * SS_NUMBER_BYTES < sizeof numbers) {
            size_t first = list->lines[next++], last = first;
            for (; next < list->count && list->lines[next] == last + 1; next++)
                last++;
            used += (size_t)sprintf(numbers + used, "%s%zu", used ? ", " : "", first);
            if (last > first)
                used += (size_t)sprintf(numbers + used, "-%zu", last);
        }
        const char *plural = next - begun > 1 ? "s" : "";
        ss_warn(r->observer, "%s: %zu row%s %s: line%s %s", r->path, next - begun, plural, why,
                plural, numbers);
    }
}

ss_status ss_movingai_read(const char *path, ss_text *text, size_t agents,
                           const ss_observer *observer, ss_scenario_list *list, ss_error *err)
{
    scen_reader r = {path, observer, err, {.rest = text->bytes}, .agents = agents, .list = list};
    size_t before = list->count;
    ss_status status = read_rows(&r);
    for (int kind = 0; kind < WARNING_KINDS; kind++) {
        if (status == SS_OK)
            warn_of(&r, &r.warnings[kind], warning_texts[kind]);
        free(r.warnings[kind].lines);
    }
    for (size_t i = 0; i < r.map_count; i++) {
        ss_map_release(r.maps[i].map);
        free(r.maps[i].regions);
        free(r.maps[i].last_start);
    }
    free(r.maps);
    if (status == SS_OK && list->count == before)
        return ss_fail(err, SS_EINPUT, "%s:1: the file has no row that can be walked", path);
    return status;
}
