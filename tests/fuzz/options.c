/* Targets for what is typed on the command line. */
#include "analyze/metrics/score.h"
#include "cli/arguments.h"
#include "core/base/array.h"
#include "core/text/number.h"
#include "sim/algorithm.h"
#include "study/source/rating.h"
#include "tests/fuzz/target.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char *const colours[] = {"red", "green", NULL};
static const ss_option every_kind[] = {
    {.name = "output", .letter = 'o', .kind = SS_OPTION_TEXT, .value = "FILE", .required = true},
    {.name = "colour", .kind = SS_OPTION_TEXT, .value = "NAME", .choices = colours},
    {.name = "names", .letter = 'a', .kind = SS_OPTION_LIST, .value = "LIST"},
    {.name = "count", .letter = 'n', .kind = SS_OPTION_WHOLE, .value = "N", .least = 1, .most = 99},
    {.name = "radius", .kind = SS_OPTION_REAL, .value = "M", .least = 0.5},
    {0}};
static const ss_command command = {.name = "try",
                                   .usage = "FILE -o FILE",
                                   .operand = "FILE",
                                   .least_operands = 1,
                                   .most_operands = 3,
                                   .options = {every_kind},
                                   .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT};

/* A word a line. */
ss_status ss_fuzz_command_line(const ss_fuzz_input *input, ss_error *err)
{
    char *copy = strdup(input->text), *words[32];
    size_t count = 0;
    for (char *rest = copy; rest && *rest && count < SS_COUNT(words);)
        words[count++] = strsep(&rest, "\n");
    ss_arguments arguments;
    ss_arguments_init(&arguments, &command);
    ss_status status = ss_arguments_parse(&arguments, &command, words, count, err);
    const ss_argument *n = ss_arguments_given(&arguments, "count");
    SS_PROMISE(status != SS_OK || !n || (n->whole >= 1 && n->whole <= 99), "-n is out of range");
    ss_arguments_free(&arguments);
    free(copy);
    return status;
}

static void parse_name_again(const char *name)
{
    ss_algorithm_list list = {0};
    ss_error err;
    SS_PROMISE(ss_algorithms_parse(name, &list, &err) == SS_OK, "%s", err.message);
    SS_PROMISE(list.count == 1 && strcmp(ss_algorithm_name(list.items[0]), name) == 0,
               "%s parses as another algorithm", name);
    ss_algorithms_free(&list);
}

ss_status ss_fuzz_algorithms(const ss_fuzz_input *input, ss_error *err)
{
    if (strchr(input->text, '/'))
        return ss_fail(err, SS_EUSAGE, "not tried, as it would load whatever file it names");
    ss_algorithm_list list = {0};
    ss_status status = ss_algorithms_parse(input->text, &list, err);
    for (size_t i = 0; i < list.count; i++)
        parse_name_again(ss_algorithm_name(list.items[i]));
    ss_algorithms_free(&list);
    return status;
}

/* The C library is the reference. */
static void check_number(const char *text)
{
    double real = 0;
    int64_t whole = 0;
    if (ss_parse_real(text, &real)) {
        char exact[SS_NUMBER_BYTES];
        ss_format_exact(exact, real);
        SS_PROMISE(real == strtod(text, NULL), "'%s' is read as %a", text, real);
        SS_PROMISE(real == strtod(exact, NULL), "%a is written as %s", real, exact);
    }
    errno = 0;
    if (ss_parse_integer(text, &whole))
        SS_PROMISE(whole == strtoll(text, NULL, 10) && errno == 0, "'%s' is misread", text);
}

/* One number, a score's three weights, or complexity's eight. */
ss_status ss_fuzz_numbers(const ss_fuzz_input *input, ss_error *err)
{
    double real = 0;
    ss_score_weights weights;
    ss_rating rating;
    check_number(input->text);
    if (ss_parse_real(input->text, &real) ||
        ss_score_weights_parse(input->text, &weights, err) == SS_OK)
        return SS_OK;
    return ss_rating_parse(NULL, input->text, &rating, err);
}
