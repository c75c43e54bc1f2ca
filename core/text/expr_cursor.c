#include "core/text/expr_cursor.h"

#include <string.h>
#include <strings.h>

static bool starts_name(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool continues_name(char c)
{
    return starts_name(c) || (c >= '0' && c <= '9');
}

static size_t name_length(const char *text)
{
    if (!starts_name(*text))
        return 0;
    size_t length = 1;
    while (continues_name(text[length]) || (text[length] == '.' && starts_name(text[length + 1])))
        length++;
    return length;
}

void ss_cursor_advance(ss_cursor *cursor, size_t bytes)
{
    for (; bytes > 0; bytes--, cursor->at++) {
        if (*cursor->at == '\n') {
            cursor->line++;
            cursor->column = 1;
        } else if ((*cursor->at & 0xc0) != 0x80) { /* columns count UTF-8 characters */
            cursor->column++;
        }
    }
}

void ss_cursor_skip(ss_cursor *cursor)
{
    static const char no_break_space[] = "\xc2\xa0"; /* common in text pasted from the web */
    for (;;) {
        ss_cursor_advance(cursor, strspn(cursor->at, " \t\r\n"));
        if (*cursor->at == '#')
            ss_cursor_advance(cursor, strcspn(cursor->at, "\n"));
        else if (strncmp(cursor->at, no_break_space, strlen(no_break_space)) == 0)
            ss_cursor_advance(cursor, strlen(no_break_space));
        else
            return;
    }
}

bool ss_cursor_accept(ss_cursor *cursor, const char *token)
{
    ss_cursor next = *cursor;
    ss_cursor_skip(&next);
    size_t length = strlen(token);
    if (strncasecmp(next.at, token, length) != 0 ||
        (starts_name(*token) && name_length(next.at) != length))
        return false;
    ss_cursor_advance(&next, length);
    *cursor = next;
    return true;
}

size_t ss_cursor_name(ss_cursor *cursor, const char **name)
{
    ss_cursor_skip(cursor);
    *name = cursor->at;
    size_t length = name_length(cursor->at);
    ss_cursor_advance(cursor, length);
    return length;
}

void ss_cursor_locate(const ss_cursor *cursor, ss_error *err)
{
    ss_error_prefix(err, "%s:%d:%d", cursor->origin, cursor->line, cursor->column);
}

/* Detects the dashes and quotes U+2010 to U+201F and the minus sign. Word processors substitute
 * them for the ASCII characters, which they resemble. */
static bool is_typographic(const char *text)
{
    return strncmp(text, "\xe2\x88\x92", 3) == 0 ||
           (strncmp(text, "\xe2\x80", 2) == 0 && (text[2] & 0xf0) == 0x90);
}

void ss_cursor_expected(ss_cursor *cursor, const char *what, ss_error *err)
{
    ss_cursor_skip(cursor);
    size_t length = strcspn(cursor->at, " \t\r\n");
    if (length == 0)
        ss_error_set(err, "expected %s, but nothing follows", what);
    else
        ss_error_set(
            err, "expected %s, found '%.*s'%s", what, length < 40 ? (int)length : 40, cursor->at,
            is_typographic(cursor->at) ? "; type a plain - or \" in place of the typographic one"
                                       : "");
    ss_cursor_locate(cursor, err);
}

ss_status ss_cursor_finish(ss_cursor *cursor, ss_error *err)
{
    ss_cursor_skip(cursor);
    if (*cursor->at == ',')
        return ss_fail_expected(cursor, "the end (decimals are written with a point)", err);
    return *cursor->at ? ss_fail_expected(cursor, "an operator or the end", err) : SS_OK;
}
