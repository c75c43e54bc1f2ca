#include "io/trajectory/text/preamble.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TITLE_LINES = 100, LEAST_COLUMNS = 4, WORD_BYTES = 16, NUMBER_BYTES = 40 };

/* The comma is tried last, because it may be a decimal mark. */
static const char separators[] = ";|\t ,";

typedef struct preamble_parser {
    ss_preamble *found;
    char *copy; /* a buffer for splitting a copy of a line */
    ss_field_list fields;
    size_t titles;
    bool units_conflict, out_of_memory;
} preamble_parser;

static void split_copy(preamble_parser *s, const char *line, char separator)
{
    memcpy(s->copy, line, strlen(line) + 1);
    ss_fields_split(s->copy, separator, &s->fields);
}

static void keep_line(preamble_parser *s, char **kept, const char *line)
{
    free(*kept);
    *kept = strdup(line);
    s->out_of_memory |= !*kept;
}

/* Keeps the line if it is the first row of units after a header or title. */
static bool read_units(preamble_parser *s, const char *line, size_t number)
{
    ss_preamble *found = s->found;
    if (found->units || !(found->heading || found->header_line))
        return false;
    for (const char *trial = separators; *trial; trial++) {
        split_copy(s, line, *trial);
        if (s->fields.count > 1 && ss_is_units_row(&s->fields)) {
            keep_line(s, &found->units, line);
            found->units_line = number;
            return true;
        }
    }
    return false;
}

/* This keeps a comment or title that merely names a unit from being a row of units. */
static bool has_only_units(const char *line)
{
    for (const char *at = line; *at;) {
        size_t length = strcspn(at, " \t,;|\"[]()/-");
        char word[WORD_BYTES];
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        if (length > 1 && isnan(ss_column_unit(word, SS_ROLE_TIME)) && ss_length_unit(word) == 0)
            return false;
        at += length + (at[length] != '\0');
    }
    return true;
}

/* Whether the number after `key` is the frame rate. If words come between them, as in "framerate
 * (camera 2)" or "frame rate: see 2019", it needs ':' or '=' before it or a unit after it. */
static bool is_rate_of(const char *key, const char *number, const char *rest)
{
    const char *before = number;
    while (before > key && strchr(" \t\",;", before[-1]))
        before--;
    if (strchr("-.", number[-1]) || (*rest == '/' && rest[1] >= '0' && rest[1] <= '9'))
        return false;
    rest += strspn(rest, " \t");
    return before == key || strchr(":=", before[-1]) || strncasecmp(rest, "fps", 3) == 0 ||
           strncasecmp(rest, "hz", 2) == 0 || strncasecmp(rest, "frames", 6) == 0;
}

static void note_frame_rate(ss_preamble *found, const char *comment)
{
    const char *key = strcasestr(comment, "framerate");
    key = key ? key : strcasestr(comment, "frame rate");
    key = key ? strcasestr(key, "rate") + strlen("rate") : NULL;
    const char *at = key ? strpbrk(key, "0123456789") : NULL;
    char number[NUMBER_BYTES] = "", mark = 0;
    if (!at || sscanf(at, "%39[0-9.,eE+-]", number) != 1)
        return;
    size_t length = strlen(number);
    while (number[length - 1] < '0' || number[length - 1] > '9')
        number[--length] = '\0';
    double fps = 0;
    if (is_rate_of(key, at, at + length) && ss_field_number(number, &fps, &mark))
        found->fps = fps;
}

/* Finds a length unit in a comment such as "coordinates (in cm)". */
static void note_unit(preamble_parser *s, const char *comment)
{
    for (const char *at = comment; (at = strcasestr(at, "in ")); at++) {
        char word[WORD_BYTES] = "";
        int length = 0;
        if ((at > comment && !strchr(" \t([", at[-1])) ||
            sscanf(at + 2, " %15[A-Za-z]%n", word, &length) != 1 || at[2 + length] == '/')
            continue;
        double unit = ss_length_unit(word);
        s->units_conflict |= unit > 0 && s->found->unit > 0 && unit != s->found->unit;
        s->found->unit = unit > 0 ? unit : s->found->unit;
    }
}

/* Parses a line as a header, with the separator that gives the most known column names. */
static ss_text_columns best_header(preamble_parser *s, const char *line, char *separator)
{
    ss_text_columns best = {0};
    for (const char *trial = ";|,\t "; *trial; trial++) {
        split_copy(s, line, *trial);
        ss_text_columns columns = ss_text_columns_of(&s->fields);
        if (columns.known > best.known) {
            best = columns;
            *separator = *trial;
        }
    }
    return best;
}

/* To tell a header from prose, all its words must be column names, or the first ones must be. */
static bool is_header_comment(const ss_text_columns *columns)
{
    const size_t *of = columns->of;
    bool leads = of[SS_ROLE_ID] <= 2 && of[SS_ROLE_TIME] + of[SS_ROLE_FRAME] <= 2;
    return !ss_text_columns_missing(columns) &&
           (columns->known == columns->count || (leads && of[SS_ROLE_X] == 3));
}

static void read_comment(preamble_parser *s, const char *comment, size_t line)
{
    ss_preamble *found = s->found;
    if (found->header_line && has_only_units(comment) && read_units(s, comment, line))
        return;
    if (s->titles == 0 && comment[strspn(comment, " \t#-=")]) {
        keep_line(s, &found->heading, comment);
        found->heading_line = line;
        found->heading_is_comment = true;
    }
    note_frame_rate(found, comment);
    note_unit(s, comment);
    char separator = 0;
    const char *colon = strchr(comment, ':');
    ss_text_columns columns = best_header(s, colon ? colon + 1 : comment, &separator);
    if (is_header_comment(&columns) && !(found->header_is_bare && found->header_is_full)) {
        found->columns = columns;
        found->header_line = line;
        found->header_is_full = true;
        found->header_is_bare = false;
    }
}

/* After a number, a word such as NaN counts as one too. */
static size_t count_numbers(const ss_field_list *fields)
{
    size_t numbers = 0;
    for (size_t i = 0; i < fields->count; i++) {
        double value = 0;
        char mark = 0;
        numbers += ss_field_number(fields->at[i], &value, &mark) ||
                   (numbers > 0 && *fields->at[i] && *fields->at[i] != '-' &&
                    ss_field_is_missing(fields->at[i]));
    }
    return numbers;
}

/* Whether a line is mostly numbers with some separator, which is then recorded. A row with a bad
 * field must count too, or it would be skipped as a title. */
static bool is_row(preamble_parser *s, const char *line)
{
    size_t most = 0;
    for (const char *trial = separators; *trial; trial++) {
        split_copy(s, line, *trial);
        size_t numbers = count_numbers(&s->fields);
        if (numbers > most && most < LEAST_COLUMNS && numbers >= 2 &&
            (numbers >= LEAST_COLUMNS || 2 * numbers >= s->fields.count)) {
            most = numbers;
            s->found->separator = (char)(*trial == '\t' ? ' ' : *trial);
            s->found->field_count = s->fields.count;
        }
    }
    return most >= LEAST_COLUMNS - 1 || (most > 0 && s->found->field_count <= LEAST_COLUMNS);
}

/* A line is the header if it names all required columns or mostly known ones; else it is a
 * title. */
static void read_heading(preamble_parser *s, const char *line, size_t number)
{
    ss_preamble *found = s->found;
    char separator = 0;
    ss_text_columns columns = best_header(s, line, &separator);
    bool full = !ss_text_columns_missing(&columns);
    s->titles++;
    bool is_title =
        !full && (found->header_is_full || 2 * columns.known < columns.count || columns.known < 2);
    if (is_title && has_only_units(line) && read_units(s, line, number))
        return;
    if (!is_title || !found->header_is_bare) {
        keep_line(s, &found->heading, line);
        found->heading_line = number;
        found->heading_is_comment = false;
    }
    if (is_title)
        return;
    found->columns = columns;
    found->separator = separator;
    found->header_line = number;
    found->header_is_bare = true;
    found->header_is_full = full;
}

/* Sets *is_first for the first row. */
static void read_line(preamble_parser *s, char *line, size_t number, bool *is_first)
{
    ss_preamble *found = s->found;
    const char *comment = ss_comment_text(line);
    if (comment) {
        read_comment(s, comment, number);
    } else if (!line[strspn(line, " \t,;|\"")]) {
        return;
    } else if (found->header_is_bare && found->header_is_full) {
        split_copy(s, line, found->separator);
        found->field_count = s->fields.count;
        *is_first = !ss_is_units_row(&s->fields) || found->units;
        if (!*is_first) {
            keep_line(s, &found->units, line);
            found->units_line = number;
        }
    } else if (!(*is_first = is_row(s, line))) {
        read_heading(s, line, number);
    }
}

static ss_status find_first_row(preamble_parser *s, ss_line_reader *lines, ss_error *err)
{
    for (bool is_first = false; !is_first;) {
        char *line = NULL;
        SS_TRY(ss_line_reader_next(lines, &line, err));
        if (!line && (s->titles == 0 || s->found->header_line))
            return ss_fail(err, SS_EINPUT, "%s: the file holds no positions", lines->path);
        if (!line || s->titles > MOST_TITLE_LINES)
            return ss_fail(err, SS_EINPUT,
                           "%s:1: this is not a trajectory: it has neither a header such as "
                           "id,time,x,y nor rows of numbers",
                           lines->path);
        read_line(s, line, lines->number, &is_first);
        if (s->out_of_memory)
            return ss_fail_memory(err);
    }
    s->found->first_row = lines->number;
    s->found->unit = s->units_conflict ? 0 : s->found->unit;
    return SS_OK;
}

ss_status ss_preamble_read(ss_line_reader *lines, ss_preamble *preamble, ss_error *err)
{
    *preamble = (ss_preamble){0};
    preamble_parser s = {.found = preamble, .copy = malloc(SS_LINE_BUFFER_BYTES + 1)};
    ss_status status = s.copy ? find_first_row(&s, lines, err) : ss_fail_memory(err);
    free(s.copy);
    return status;
}

void ss_preamble_free(ss_preamble *preamble)
{
    free(preamble->heading);
    free(preamble->units);
}
