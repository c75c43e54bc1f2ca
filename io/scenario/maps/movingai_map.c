#include "io/scenario/maps/movingai.h"

#include "core/text/number.h"

#include <string.h>
#include <strings.h>

typedef struct map_reader {
    const char *path;
    ss_lines lines;
    ss_error *err;
} map_reader;

/* What follows `word` at the start of a line, or NULL if the line begins otherwise. */
static const char *after_word(const char *line, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(line, word, length) == 0 && strchr(" \t", line[length]) ? line + length
                                                                               : NULL;
}

bool ss_movingai_is_map(const ss_text *text)
{
    return after_word(text->bytes + strspn(text->bytes, " \t\n"), "type");
}

/* The next line that is not blank, without blanks around it; NULL after the last. */
static const char *next_line(map_reader *r)
{
    for (char *line; (line = ss_lines_next(&r->lines));) {
        line = ss_trim(line);
        if (*line)
            return line;
    }
    return NULL;
}

static ss_status read_side(map_reader *r, const char *line, const char *word, int64_t *side)
{
    const char *value = after_word(line, word);
    if (value && !(ss_parse_integer(value, side) && *side > 0))
        return ss_fail_line(r, "the %s must be a whole number above 0, in '%.40s'", word, line);
    return SS_OK;
}

static ss_status read_header(map_reader *r, ss_grid *grid)
{
    int64_t width = 0, height = 0;
    const char *line;
    while ((line = next_line(r)) && strcasecmp(line, "map") != 0) {
        if (!after_word(line, "type") && !after_word(line, "width") && !after_word(line, "height"))
            return ss_fail_line(r, "expected 'type', 'height', 'width' or 'map', found '%.40s'",
                                line);
        SS_TRY(read_side(r, line, "width", &width));
        SS_TRY(read_side(r, line, "height", &height));
    }
    const char *missing = !height ? "height" : !width ? "width" : !line ? "map" : NULL;
    if (missing)
        return ss_fail(r->err, SS_EINPUT, "%s:1: the header has no line '%s'", r->path, missing);
    ss_status status = ss_grid_create_blocked((double)width, (double)height, grid, r->err);
    if (status != SS_OK)
        ss_error_prefix(r->err, "%s:%zu", r->path, r->lines.number);
    return status;
}

static ss_status read_row(map_reader *r, const char *line, ss_grid *grid, int32_t y)
{
    size_t length = strspn(line, ".GS@OTWgsotw");
    if (line[length])
        return ss_fail_line(r,
                            "'%.*s' at x = %zu is no terrain: . G S are open, and @ O T W blocked",
                            (int)ss_utf8_length(line + length), line + length, length);
    if (length != (size_t)grid->width)
        return ss_fail_line(r, "this row has %zu cells, but the width is %d", length, grid->width);
    for (int32_t x = 0; x < grid->width; x++)
        *ss_grid_at(grid, (ss_cell){x, y}) = strchr(".GSgs", line[x]) != NULL;
    return SS_OK;
}

static ss_status read_map(map_reader *r, ss_grid *grid)
{
    SS_TRY(read_header(r, grid));
    for (int32_t y = 0; y < grid->height; y++) {
        const char *line = next_line(r);
        if (!line)
            return ss_fail_line(r, "the map ends after %d of its %d rows", y, grid->height);
        SS_TRY(read_row(r, line, grid, y));
    }
    if (next_line(r))
        return ss_fail_line(r, "the map has more rows than its height of %d", grid->height);
    return SS_OK;
}

ss_status ss_movingai_parse_grid(const char *path, ss_text *text, ss_grid *grid, ss_error *err)
{
    *grid = (ss_grid){0};
    ss_status status = read_map(&(map_reader){path, {.rest = text->bytes}, err}, grid);
    if (status != SS_OK)
        ss_grid_free(grid);
    return status;
}

ss_status ss_movingai_read_grid(const char *path, ss_grid *grid, ss_error *err)
{
    ss_text text;
    *grid = (ss_grid){0};
    SS_TRY(ss_text_read(path, SS_MAX_SCENARIO_BYTES, &text, err));
    ss_status status = ss_movingai_parse_grid(path, &text, grid, err);
    ss_text_free(&text);
    return status;
}
