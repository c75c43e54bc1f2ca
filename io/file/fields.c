#include "io/file/fields.h"

#include "core/base/array.h"
#include "core/text/name_list.h"
#include "core/text/number.h"

#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"
#define MINUS_SIGN "\xe2\x88\x92"

enum { LONGEST_NUMBER = 80 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool ends_field(char c, char separator)
{
    return c == separator || c == '\0' || (separator == ' ' && c == '\t');
}

static char *skip_padding(char *at, char separator)
{
    for (;;) {
        if (*at == ' ' || (*at == '\t' && separator != '\t'))
            at++;
        else if (at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1])
            at += 2;
        else
            return at;
    }
}

static char *drop_padding(const char *begin, char *end)
{
    for (;;) {
        if (end > begin && is_blank(end[-1]))
            end--;
        else if (end - begin >= 2 && memcmp(end - 2, NO_BREAK_SPACE, 2) == 0)
            end -= 2;
        else
            return end;
    }
}

/* A doubled quote stands for one quote. */
static char *closing_quote(char *at)
{
    while ((at = strchrnul(at, '"'))[0] && at[1] == '"')
        at += 2;
    return at;
}

static void undouble_quotes(char *field)
{
    char *to = strchr(field, '"');
    for (const char *from = to; to && (*to++ = *from); from++)
        from += from[0] == '"' && from[1] == '"';
}

/* Recognises the text after the '#' in #DIV/0!, #NAME?, #N/A and their translations. */
static bool is_spreadsheet_error(const char *text)
{
    size_t capitals = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (capitals >= 3 && (text[capitals] == '!' || text[capitals] == '?'))
        return true;
    return strncmp(text, "N/", 2) == 0 || (capitals == 2 && strncmp(text, "NV", 2) == 0);
}

char *ss_comment_text(char *line)
{
    while (is_blank(*line) || *line == '"') /* a spreadsheet may have quoted it */
        line++;
    return *line == '#' && !is_spreadsheet_error(line + 1) ? line + 1 : NULL;
}

void ss_fields_split(char *line, char separator, ss_field_list *fields)
{
    fields->count = 0;
    fields->open_quote = false;
    char *at = line;
    for (size_t count = 0; count < SS_MAX_FIELDS; at++) {
        char *begin = at = skip_padding(at, separator), *quote = NULL;
        if (*at == '"') {
            begin = skip_padding(at + 1, ' ');
            at = quote = closing_quote(begin);
            fields->open_quote = !*quote;
        }
        while (!ends_field(*at, separator))
            at++;
        bool last = !*at;
        *drop_padding(begin, quote ? quote : at) = '\0';
        if (quote)
            undouble_quotes(begin);
        fields->at[count++] = begin;
        fields->written = count;
        fields->count = *begin ? count : fields->count;
        if (last)
            return;
    }
}

/* Parses a number with a decimal comma or a Unicode minus sign, as spreadsheets write them. */
static bool parse_spreadsheet_number(const char *field, double *value, char *mark)
{
    char plain[LONGEST_NUMBER] = "-";
    size_t sign = strncmp(field, MINUS_SIGN, strlen(MINUS_SIGN)) == 0;
    field += sign * strlen(MINUS_SIGN);
    size_t length = strlen(field);
    if (length + 2 > sizeof plain)
        return false;
    memcpy(plain + sign, field, length + 1);
    char *comma = strchr(plain, ',');
    *mark = (char)(comma ? ',' : strchr(plain, '.') ? '.' : 0);
    if (comma && (comma[1] < '0' || comma[1] > '9'))
        return false;
    if (comma)
        *comma = '.';
    return ss_parse_real(plain, value);
}

bool ss_field_number(const char *field, double *value, char *mark)
{
    const char *end = ss_scan_real(field, value);
    if (!end || *end)
        return parse_spreadsheet_number(field, value, mark);
    while (field < end && *field != '.')
        field++;
    *mark = *field;
    return true;
}

bool ss_field_is_missing(const char *field)
{
    static const char *const words[] = {"",          "?",    "-",    "nan",    "-nan",
                                        "-nan(ind)", "na",   "<na>", "n/a",    "#n/a",
                                        "#nv",       "null", "none", "missing"};
    return ss_is_one_of(field, words, SS_COUNT(words));
}

ss_status ss_field_check_mark(const char *name, const char *field, char mark, char *earlier,
                              ss_error *err)
{
    if (mark && *earlier && mark != *earlier)
        return ss_fail(err, SS_EINPUT,
                       "%s is '%.40s', but earlier numbers have a decimal %s; save it with one "
                       "decimal mark and no thousands separator",
                       name, field, mark == '.' ? "comma" : "point");
    if (mark)
        *earlier = mark;
    return SS_OK;
}
