#include "cli/help.h"

#include "cli/arguments.h"
#include "core/base/array.h"

#include <ctype.h>
#include <string.h>

enum { LINE_COLUMNS = 80, OPTION_HELP_COLUMN = 28 };

static const char *const section_titles[] = {
    [SS_SECTION_STUDY] = "Make a study",   [SS_SECTION_SCENARIOS] = "Look at scenarios",
    [SS_SECTION_JUDGE] = "Judge steering", [SS_SECTION_SHARE] = "Share results",
    [SS_SECTION_OTHER] = "Other",
};

/* The length of the first word. Text in square brackets counts as one word. */
static int word_length(const char *text)
{
    int length = 0, depth = 0;
    for (; text[length] && text[length] != '\n' && (depth > 0 || text[length] != ' '); length++)
        depth += (text[length] == '[') - (text[length] == ']');
    return length;
}

/* Wraps text that begins at column `indent`, and indents the further lines to match. */
static void write_wrapped(FILE *stream, const char *text, int indent, const char *between_lines)
{
    int column = indent;
    while (*text) {
        int length = word_length(text);
        if (column > indent && column + 1 + length > LINE_COLUMNS) {
            fprintf(stream, "\n%*s", indent, "");
            column = indent;
        }
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n' && text[1]) {
            fprintf(stream, "%s%*s", between_lines, indent, "");
            column = indent;
        }
        text += strspn(text, " \n");
    }
    fputc('\n', stream);
}

static bool comes_before(const ss_command *a, const ss_command *b)
{
    return a->order != b->order ? a->order < b->order : strcmp(a->name, b->name) < 0;
}

/* The section's command that follows `after`, or its first if that is NULL; NULL at the end. */
static const ss_command *next_command(const ss_program *program, size_t section,
                                      const ss_command *after)
{
    const ss_command *next = NULL;
    for (const ss_command *const *each = program->commands; *each; each++)
        if ((*each)->section == section && (!after || comes_before(after, *each)) &&
            (!next || comes_before(*each, next)))
            next = *each;
    return next;
}

void ss_help_program(const ss_program *program, FILE *stream)
{
    fprintf(stream,
            "Usage: %s COMMAND [ARGUMENT...]\n\n"
            "Generates steering scenarios, rates their complexity, simulates them, and finds\n"
            "the ones that steering algorithms handle worst.\n",
            program->name);
    for (size_t section = 0; section < SS_COUNT(section_titles); section++) {
        const ss_command *command = next_command(program, section, NULL);
        if (command)
            fprintf(stream, "\n%s:\n", section_titles[section]);
        for (; command; command = next_command(program, section, command))
            fprintf(stream, "  %-12s %s\n", command->name, command->summary);
    }
    fprintf(stream,
            "\n'%s COMMAND --help' gives a command's options and an example.\n"
            "'%s --version' gives the version.\n",
            program->name, program->name);
}

static void write_option(FILE *stream, const ss_option *option)
{
    int column =
        option->letter ? fprintf(stream, "  -%c, ", option->letter) : fprintf(stream, "      ");
    column += fprintf(stream, "--%s", option->name);
    if (option->value)
        column += fprintf(stream, " %s", option->value);
    if (column + 2 > OPTION_HELP_COLUMN) {
        fputc('\n', stream);
        column = 0;
    }
    fprintf(stream, "%*s", OPTION_HELP_COLUMN - column, "");
    write_wrapped(stream, option->help, OPTION_HELP_COLUMN, "\n");
}

static void write_examples(FILE *stream, const char *lines)
{
    fprintf(stream, "\nExample%s:\n", strchr(lines, '\n') ? "s" : "");
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        fprintf(stream, "  %.*s\n", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void ss_help_command(const ss_program *program, const ss_command *command, FILE *stream)
{
    int indent = fprintf(stream, "Usage: %s %s ", program->name, command->name);
    write_wrapped(stream, command->usage, indent, "\n");
    fprintf(stream, "\n%c%s.\n", toupper((unsigned char)command->summary[0]), command->summary + 1);
    if (command->about) {
        fputc('\n', stream);
        write_wrapped(stream, command->about, 0, "\n\n");
    }
    ss_arguments arguments;
    ss_arguments_init(&arguments, command);
    fputs("\nOptions:\n", stream);
    for (size_t i = 0; i < arguments.count; i++)
        write_option(stream, arguments.items[i].option);
    write_examples(stream, command->example);
}
