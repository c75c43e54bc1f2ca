#include "report/latex/latex.h"

#include "complexity/steerplex/features.h"
#include "core/text/number.h"
#include "io/file/text.h"

#include <string.h>

enum {
    SMALL_WIDTH = 62, /* characters: a wider table, or a longer one, gets smaller type */
    SMALL_ROWS = 45,
    NARROWEST_NOTE = 44 /* characters */
};

static const char *escape_of(char letter)
{
    static const char *const escapes[128] = {['\\'] = "$\\backslash$",
                                             ['{'] = "$\\{$",
                                             ['}'] = "$\\}$",
                                             ['$'] = "$\\mathdollar$",
                                             ['&'] = "\\&",
                                             ['#'] = "\\#",
                                             ['_'] = "\\_",
                                             ['%'] = "\\%",
                                             ['^'] = "\\^{}",
                                             ['~'] = "\\~{}",
                                             ['<'] = "$<$",
                                             ['>'] = "$>$",
                                             ['|'] = "$|$",
                                             ['['] = "{[}",
                                             [']'] = "{]}",
                                             ['*'] = "{*}",
                                             ['`'] = "{}`{}",
                                             ['"'] = "{\\ttfamily\\char34}"};
    return escapes[letter & 127];
}

/* Whether this is an accented Latin letter that LaTeX's standard fonts can print. */
static bool is_printable_letter(uint32_t code, const char *character, size_t length)
{
    static const char lacking[] = "ÐÞðþ×÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    return code >= 0xc0 && code <= 0x17f && !memmem(lacking, sizeof lacking, character, length);
}

static uint32_t code_point(const char *character, size_t length)
{
    uint32_t code = (unsigned char)character[0] & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)character[i] & 0x3fU);
    return code;
}

static void write_text(FILE *stream, const char *text, const char *end)
{
    for (size_t length; text < end; text += length ? length : 1) {
        length = ss_utf8_length(text);
        if (length > 1 && is_printable_letter(code_point(text, length), text, length))
            fwrite(text, 1, length, stream);
        else if (length > 1)
            fprintf(stream, "{[}U+%04X{]}", code_point(text, length));
        else if (length == 0 || *text < ' ' || *text == '\177')
            fputc('?', stream);
        else if (escape_of(*text))
            fputs(escape_of(*text), stream);
        else /* LaTeX would join -- or '' into a ligature */
            fprintf(stream, strchr("-'", *text) && text[1] == *text ? "%c{}" : "%c", *text);
    }
}

void ss_latex_text(FILE *stream, const char *text)
{
    write_text(stream, text, text + strlen(text));
}

static const char *symbol_of(const char *name)
{
    static const char *const symbols[SS_FEATURE_COUNT] = {
        "$f_\\mathrm{i}$",    "$f_\\mathrm{i}^\\mathrm{ref}$",
        "$f_\\mathrm{o}$",    "$f_\\mathrm{o}^\\mathrm{ref}$",
        "$f_\\mathrm{ci}$",   "$f_\\mathrm{ci}^\\mathrm{ref}$",
        "$f_\\mathrm{open}$", "$f_\\mathrm{og}$"};
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        if (strcmp(name, ss_feature_names[i]) == 0)
            return symbols[i];
    return NULL;
}

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), tail = strlen(end);
    return length >= tail && strcmp(text + length - tail, end) == 0;
}

/* The first column at or after `column` that is a column of the tabular, or else the count. */
static size_t next_shown(const ss_table *table, size_t column)
{
    for (; column < ss_table_columns(table); column++) {
        const ss_column *format = ss_table_column(table, column);
        if (!format->data_only && !format->section && !ends_with(format->name, "_low") &&
            !ends_with(format->name, "_high"))
            break;
    }
    return column;
}

#define EACH_SHOWN(column, table)                                                                  \
    for (size_t column = next_shown(table, 0); (column) < ss_table_columns(table);                 \
         (column) = next_shown(table, (column) + 1))

static bool has_interval(const ss_table *table, size_t column)
{
    const ss_column *next =
        column + 2 < ss_table_columns(table) ? ss_table_column(table, column + 1) : NULL;
    return next && !next->data_only && ends_with(next->name, "_low");
}

static void write_number(FILE *stream, const ss_column *format, double value)
{
    char text[SS_NUMBER_BYTES];
    ss_format_fixed(text, format->percent ? 100 * value : value, format->decimals);
    if (isnan(value))
        fputs("--", stream);
    else
        fprintf(stream, "%s%s", *text == '-' ? "$-$" : "", text + (*text == '-'));
}

static void write_cell(FILE *stream, const ss_table *table, size_t row, size_t column)
{
    const ss_column *format = ss_table_column(table, column);
    const char *text = ss_table_text(table, row, column);
    if (text && strcmp(format->name, "feature") == 0 && symbol_of(text))
        fputs(symbol_of(text), stream);
    else if (text)
        ss_latex_text(stream, text);
    else
        write_number(stream, format, ss_table_number(table, row, column));
    if (!has_interval(table, column) ||
        (ss_table_is_empty(table, row, column + 1) && ss_table_is_empty(table, row, column + 2)))
        return;
    for (size_t end = 1; end <= 2; end++) {
        fputs(end == 1 ? "~[" : ",\\,", stream);
        write_number(stream, format, ss_table_number(table, row, column + end));
    }
    fputc(']', stream);
}

static bool same_group(const ss_table *table, size_t a, size_t b)
{
    const char *first = ss_table_column(table, a)->group,
               *second = ss_table_column(table, b)->group;
    return first && second && strcmp(first, second) == 0;
}

/* Writes the line of group headings, or else the rules under them. */
static void write_groups(FILE *stream, const ss_table *table, bool rules)
{
    size_t place = 1, columns = ss_table_columns(table);
    for (size_t first = next_shown(table, 0), end; first < columns; first = end) {
        const char *group = ss_table_column(table, first)->group;
        size_t span = 1;
        for (end = next_shown(table, first + 1); end < columns && same_group(table, first, end);
             end = next_shown(table, end + 1))
            span++;
        if (!rules)
            fputs(place > 1 ? " & " : "", stream);
        if (group && rules)
            fprintf(stream, "\\cmidrule(lr){%zu-%zu}", place, place + span - 1);
        else if (group)
            fprintf(stream, "\\multicolumn{%zu}{c}{%s}", span, group);
        place += span;
    }
    fputs(rules ? "\n" : " \\\\\n", stream);
}

static bool has_groups(const ss_table *table)
{
    for (size_t column = 0; column < ss_table_columns(table); column++)
        if (ss_table_column(table, column)->group)
            return true;
    return false;
}

static void write_head(FILE *stream, const ss_table *table)
{
    fputs("\\begin{tabular}{@{}", stream);
    EACH_SHOWN(column, table)
    {
        fputc(ss_table_column_type(table, column) == SS_COLUMN_TEXT ? 'l' : 'r', stream);
    }
    fputs("@{}}\n\\toprule\n", stream);
    for (int rules = 0; has_groups(table) && rules < 2; rules++)
        write_groups(stream, table, rules);
    EACH_SHOWN(column, table)
    {
        const ss_column *format = ss_table_column(table, column);
        const char *heading = format->heading ? format->heading : format->name;
        fprintf(stream, "%s%s", column > next_shown(table, 0) ? " & " : "",
                symbol_of(heading) ? symbol_of(heading) : heading);
    }
    fputs(" \\\\\n\\midrule\n", stream);
}

static void write_row(FILE *stream, const ss_table *table, size_t row, size_t shown)
{
    const char *section = ss_table_column(table, 0)->section ? ss_table_text(table, row, 0) : NULL;
    if (section && (row == 0 || strcmp(section, ss_table_text(table, row - 1, 0)) != 0)) {
        fprintf(stream, "%s\\multicolumn{%zu}{@{}l}{\\bfseries ",
                row > 0 ? "\\addlinespace[2pt]\n" : "", shown);
        ss_latex_text(stream, section);
        fputs("} \\\\\n", stream);
    }
    EACH_SHOWN(column, table)
    {
        fputs(column > next_shown(table, 0) ? " & " : section ? "\\enspace " : "", stream);
        write_cell(stream, table, row, column);
    }
    fputs(" \\\\\n", stream);
}

/* About how many characters wide the table is. */
static size_t estimate_width(const ss_table *table)
{
    size_t total = 0;
    EACH_SHOWN(column, table)
    {
        size_t digits = (size_t)ss_table_column(table, column)->decimals + 3;
        size_t width = has_interval(table, column) ? 3 * digits : digits;
        for (size_t row = 0; row < ss_table_rows(table); row++) {
            const char *text = ss_table_text(table, row, column);
            width = text && strlen(text) > width ? strlen(text) : width;
        }
        total += width + 2;
    }
    return total;
}

/* A tabular cannot wrap a line to its own width, so the notes are broken into lines here. */
static void write_notes(FILE *stream, const char *notes, size_t shown, size_t width)
{
    while (*notes) {
        size_t length = strcspn(notes, " \n");
        while (notes[length] == ' ' && length + 1 + strcspn(notes + length + 1, " \n") <= width)
            length += 1 + strcspn(notes + length + 1, " \n");
        fprintf(stream, "\\multicolumn{%zu}{@{}l@{}}{\\scriptsize ", shown);
        write_text(stream, notes, notes + length);
        fputs("} \\\\\n", stream);
        notes += length + (notes[length] != '\0');
    }
}

void ss_latex_table(FILE *stream, const ss_table *table)
{
    size_t shown = 0, width = estimate_width(table);
    EACH_SHOWN(column, table)
    shown++;
    fputs("% ", stream);
    ss_latex_text(stream, ss_table_title(table) ? ss_table_title(table) : "");
    bool is_large = width > SMALL_WIDTH || ss_table_rows(table) > SMALL_ROWS;
    fprintf(stream, "\n\\begingroup\\%s\\setlength{\\tabcolsep}{%spt}%%\n",
            is_large ? "scriptsize" : "footnotesize", is_large && !has_groups(table) ? "2" : "4");
    write_head(stream, table);
    for (size_t row = 0; row < ss_table_rows(table); row++)
        write_row(stream, table, row, shown);
    fputs(*ss_table_notes(table) ? "\\bottomrule\\addlinespace[2pt]\n" : "\\bottomrule\n", stream);
    width = width * 9 / 10;
    write_notes(stream, ss_table_notes(table), shown,
                width > NARROWEST_NOTE ? width : NARROWEST_NOTE);
    fputs("\\end{tabular}\\endgroup\n", stream);
}
