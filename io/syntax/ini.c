#include "io/syntax/ini.h"

#include "io/file/text.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* inih cuts lines at 200 bytes, joins indented lines, and reports neither line numbers nor empty
 * sections. So it is fed one trimmed line at a time, and values are taken from the whole line. */
typedef struct ini_parser {
    ss_lines lines;
    ss_cursor line; /* at the first character of the current line that is not blank */
    bool pending;   /* inih has not yet passed this line to handle_pair */
    ss_ini_listener listener;
    void *context;
    ss_status status;
    ss_error *err;
} ini_parser;

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r';
}

static void trim_end(char *text, size_t length)
{
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    text[length] = '\0';
}

/* No-break spaces come with text pasted from a web page, and look like ordinary spaces. */
static void replace_no_break_spaces(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++, out++) {
        bool no_break = strncmp(in, "\xc2\xa0", 2) == 0;
        *out = (char)(no_break ? ' ' : *in);
        in += no_break;
    }
    *out = '\0';
}

static void cut_comment(char *line)
{
    size_t length = 0;
    for (; line[length]; length++)
        if (strchr("#;", line[length]) && (length == 0 || is_blank(line[length - 1])))
            break;
    trim_end(line, length);
}

static ss_status fail_syntax(const ini_parser *r)
{
    return ss_fail(r->err, SS_EINPUT, "%s:%d: expected '[section]' or 'key = value', found '%.40s'",
                   r->line.origin, r->line.line, r->line.at);
}

static ss_status call_listener(const ini_parser *r, const char *key, size_t value_offset)
{
    ss_cursor value = r->line;
    ss_cursor_advance(&value, value_offset);
    ss_cursor_advance(&value, strspn(value.at, " \t"));
    size_t length = strlen(value.at);
    if (length >= 2 && strchr("\"'", *value.at) &&
        strchr(value.at + 1, *value.at) == value.at + length - 1) {
        ((char *)value.at)[length - 1] = '\0'; /* the line is our own copy */
        ss_cursor_advance(&value, 1);
    }
    return r->listener(r->context, key, value, r->err);
}

static ss_status parse_section(const ini_parser *r, char *header)
{
    size_t close = strcspn(header, "]");
    if (strcmp(header + close, "]") != 0)
        return fail_syntax(r);
    trim_end(header, close);
    return call_listener(r, NULL, 1);
}

static char *feed_line(char *buffer, int size, void *stream)
{
    ini_parser *r = stream;
    if (r->pending)
        r->status = fail_syntax(r);
    for (char *line; r->status == SS_OK && (line = ss_lines_next(&r->lines));) {
        cut_comment(line);
        size_t indent = strspn(line, " \t");
        r->line = (ss_cursor){line + indent, r->line.origin, (int)r->lines.number, (int)indent + 1};
        if (line[indent] == '[') {
            r->status = parse_section(r, line + indent);
        } else if (line[indent]) {
            snprintf(buffer, (size_t)size - 2, "%s", line + indent);
            r->pending = true;
            return buffer;
        }
    }
    return NULL;
}

static int handle_pair(void *user, const char *section, const char *key, const char *cut_value)
{
    (void)section;
    (void)cut_value;
    ini_parser *r = user;
    r->pending = false;
    r->status = call_listener(r, key, strcspn(r->line.at, "=:") + 1);
    return 1;
}

ss_status ss_ini_parse(const char *text, const char *origin, ss_ini_listener listener,
                       void *context, ss_error *err)
{
    char *copy = strdup(text);
    if (!copy)
        return ss_fail_memory(err);
    replace_no_break_spaces(copy);
    ini_parser r = {{.rest = copy}, {.origin = origin}, false, listener, context, SS_OK, err};
    if (ini_parse_stream(feed_line, &r, handle_pair, &r) < 0)
        r.status = ss_fail_memory(err);
    free(copy);
    return r.status;
}
