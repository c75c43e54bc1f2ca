#include "cli/arguments.h"

#include "core/base/array.h"
#include "core/text/suggest.h"

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 1024, SPELLING_BYTES = 64 };

static const struct {
    unsigned needs;
    ss_option option;
} common_options[] = {
    {0,
     {.name = "threads",
      .letter = 'j',
      .kind = SS_OPTION_WHOLE,
      .value = "N",
      .least = 1,
      .most = MAX_THREADS,
      .help = "use N threads (default: all processors)"}},
    {SS_TAKES_FORCE, {.name = "force", .help = "replace what is already there"}},
    {SS_TAKES_FORMAT, {.name = "csv", .help = "print CSV, with numbers at full precision"}},
    {SS_TAKES_FORMAT, {.name = "json", .help = "print JSON, with an object for each row"}},
    {0, {.name = "quiet", .letter = 'q', .help = "show no progress, only warnings and errors"}},
    {0, {.name = "help", .letter = 'h', .help = "show this help"}},
};

static void list_option(ss_arguments *arguments, const ss_option *option)
{
    assert(arguments->count < SS_MAX_OPTIONS);
    arguments->items[arguments->count++].option = option;
}

void ss_arguments_init(ss_arguments *arguments, const ss_command *command)
{
    *arguments = (ss_arguments){0};
    for (size_t group = 0; group < SS_OPTION_GROUPS; group++)
        for (const ss_option *option = command->options[group]; option && option->name; option++)
            list_option(arguments, option);
    for (size_t i = 0; i < SS_COUNT(common_options); i++)
        if ((command->takes & common_options[i].needs) == common_options[i].needs)
            list_option(arguments, &common_options[i].option);
}

void ss_arguments_free(ss_arguments *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        free(arguments->items[i].text);
    free(arguments->operands);
}

const ss_argument *ss_arguments_given(const ss_arguments *arguments, const char *name)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(arguments->items[i].option->name, name) == 0)
            return arguments->items[i].text ? &arguments->items[i] : NULL;
    return NULL;
}

static ss_status refuse_number(const ss_option *option, const char *text, ss_error *err)
{
    const char *kind = option->kind == SS_OPTION_WHOLE ? "a whole number" : "a number";
    if (option->most != 0)
        return ss_fail(err, SS_EUSAGE, "--%s takes %s from %.15g to %.15g, not '%s'", option->name,
                       kind, option->least, option->most, text);
    return ss_fail(err, SS_EUSAGE, "--%s takes %s of %.15g or more, not '%s'", option->name, kind,
                   option->least, text);
}

/* The program never sets a locale, so the C library reads a decimal point. */
static ss_status read_number(ss_argument *argument, const char *text, ss_error *err)
{
    const ss_option *option = argument->option;
    char *end = NULL;
    errno = 0;
    if (option->kind == SS_OPTION_REAL) {
        argument->real = strtod(text, &end);
    } else if (isdigit((unsigned char)*text)) {
        argument->whole = strtoull(text, &end, 10);
        argument->real = (double)argument->whole;
    }
    bool is_number = end && end != text && !*end && errno == 0 && isfinite(argument->real);
    if (!is_number || argument->real < option->least ||
        (option->most != 0 && argument->real > option->most))
        return refuse_number(option, text, err);
    return SS_OK;
}

/* Replaces *text with the choice that it matches in any letter case. */
static ss_status read_choice(const ss_option *option, const char **text, ss_error *err)
{
    const char *const *choices = option->choices;
    size_t count = 0;
    for (; choices[count]; count++) {
        if (strcasecmp(choices[count], *text) == 0) {
            *text = choices[count];
            return SS_OK;
        }
    }
    char kind[SPELLING_BYTES];
    snprintf(kind, sizeof kind, "--%s value", option->name);
    return ss_fail_unknown(err, SS_EUSAGE, kind, *text, choices, count);
}

static ss_status set_value(ss_argument *argument, const char *text, ss_error *err)
{
    const ss_option *option = argument->option;
    if (argument->text && option->kind == SS_OPTION_FLAG)
        return SS_OK;
    if (argument->text && option->kind != SS_OPTION_LIST)
        return ss_fail(err, SS_EUSAGE, "--%s is given twice", option->name);
    if (option->kind == SS_OPTION_WHOLE || option->kind == SS_OPTION_REAL)
        SS_TRY(read_number(argument, text, err));
    if (option->choices)
        SS_TRY(read_choice(option, &text, err));
    char *earlier = argument->text, *joined = NULL;
    if (asprintf(&joined, "%s%s%s", earlier ? earlier : "", earlier ? "," : "", text) < 0)
        return ss_fail_memory(err);
    free(earlier);
    argument->text = joined;
    return SS_OK;
}

static ss_status refuse_option(const ss_arguments *arguments, const char *word, ss_error *err)
{
    char spellings[SS_MAX_OPTIONS][SPELLING_BYTES], typed[SPELLING_BYTES];
    const char *names[SS_MAX_OPTIONS];
    for (size_t i = 0; i < arguments->count; i++) {
        snprintf(spellings[i], SPELLING_BYTES, "--%s", arguments->items[i].option->name);
        names[i] = spellings[i];
    }
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    return ss_fail_unknown(err, SS_EUSAGE, "option", typed, names, arguments->count);
}

static ss_argument *find_named(ss_arguments *arguments, const char *name)
{
    size_t length = strcspn(name, "=");
    for (size_t i = 0; i < arguments->count; i++) {
        const char *known = arguments->items[i].option->name;
        if (strlen(known) == length && strncmp(known, name, length) == 0)
            return &arguments->items[i];
    }
    return NULL;
}

/* The option that "--name", "--name=VALUE", "-n" or "-nVALUE" stands for, or NULL. */
static ss_argument *find_option(ss_arguments *arguments, const char *word, const char **attached)
{
    if (word[1] == '-') {
        const char *equals = strchr(word, '=');
        *attached = equals ? equals + 1 : NULL;
        return find_named(arguments, word + 2);
    }
    /* "-output" is a typing error for "--output", and must not write a file called "utput". */
    if (word[2] && find_named(arguments, word + 1))
        return NULL;
    *attached = word[2] ? word + 2 + (word[2] == '=') : NULL;
    for (size_t i = 0; i < arguments->count; i++)
        if (arguments->items[i].option->letter == word[1])
            return &arguments->items[i];
    return NULL;
}

/* `next` is the word after this one, or NULL; *used_next tells whether it was the value. */
static ss_status take_option(ss_arguments *arguments, const char *word, const char *next,
                             bool *used_next, ss_error *err)
{
    const char *value = NULL;
    ss_argument *argument = find_option(arguments, word, &value);
    if (!argument)
        return refuse_option(arguments, word, err);
    const ss_option *option = argument->option;
    if (option->kind == SS_OPTION_FLAG)
        return value ? ss_fail(err, SS_EUSAGE, "--%s takes no value", option->name)
                     : set_value(argument, "", err);
    *used_next = !value;
    if (!value && next && strncmp(next, "--", 2) != 0)
        value = next;
    if (!value || !*value)
        return ss_fail(err, SS_EUSAGE, "--%s needs a value: %s", option->name, option->value);
    return set_value(argument, value, err);
}

static ss_status check_complete(const ss_arguments *arguments, const ss_command *command,
                                ss_error *err)
{
    if (arguments->operand_count < command->least_operands)
        return ss_fail(err, SS_EUSAGE, "%s is missing", command->operand);
    if (arguments->operand_count > command->most_operands)
        return ss_fail(err, SS_EUSAGE, "unexpected argument '%s'",
                       arguments->operands[command->most_operands]);
    for (size_t i = 0; i < arguments->count; i++) {
        const ss_option *option = arguments->items[i].option;
        if (!option->required || arguments->items[i].text)
            continue;
        if (option->letter)
            return ss_fail(err, SS_EUSAGE, "-%c %s is missing", option->letter, option->value);
        return ss_fail(err, SS_EUSAGE, "--%s %s is missing", option->name, option->value);
    }
    if (ss_arguments_given(arguments, "csv") && ss_arguments_given(arguments, "json"))
        return ss_fail(err, SS_EUSAGE, "choose one of --csv and --json");
    return SS_OK;
}

ss_status ss_arguments_parse(ss_arguments *arguments, const ss_command *command, char *const *words,
                             size_t word_count, ss_error *err)
{
    arguments->operands = calloc(word_count + 1, sizeof *arguments->operands);
    if (!arguments->operands)
        return ss_fail_memory(err);
    bool options_ended = false;
    for (size_t i = 0; i < word_count; i++) {
        const char *word = words[i], *next = i + 1 < word_count ? words[i + 1] : NULL;
        bool used_next = false;
        if (options_ended || word[0] != '-' || !word[1])
            arguments->operands[arguments->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            SS_TRY(take_option(arguments, word, next, &used_next, err));
        i += used_next;
    }
    return check_complete(arguments, command, err);
}
