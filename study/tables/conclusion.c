#include "study/tables/conclusion.h"

#include "core/base/array.h"
#include "core/text/number.h"
#include "core/text/table_cells.h"
#include "study/robots/results.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/analysis_table.h"
#include "study/tables/leaderboard.h"

#include <steerspace/analysis.h>

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MOST_ROWS = 20, NAME_WIDTH = 24 };

/* The rows of a leaderboard that sum over the categories, and those before them. */
typedef struct standings {
    const ss_table *board;
    size_t overall, end;
} standings;

/* Adds a note, broken at blanks into lines. */
SS_PRINTF(2, 3) static void say(ss_table *table, const char *format, ...)
{
    char text[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    for (const char *rest = text; *rest; rest += *rest == ' ') {
        const char *cut = strlen(rest) > LINE_WIDTH ? memrchr(rest, ' ', LINE_WIDTH + 1) : NULL;
        int length = (int)(cut ? (size_t)(cut - rest) : strlen(rest));
        ss_table_add_note(table, "%.*s", length, rest);
        rest += length;
    }
}

static ss_name shell_word(const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,:=/+-";
    const char *quote = path[strspn(path, plain)] ? "'" : "";
    ss_name word;
    snprintf(word.text, sizeof word.text, "%s%s%s%s", quote, *path == '-' ? "./" : "", path, quote);
    return strchr(path, '\'') || strlen(path) > LINE_WIDTH / 2 ? (ss_name){"STUDY"} : word;
}

static void say_what_next(ss_table *table, ss_study *study)
{
    ss_name path = shell_word(ss_study_path(study));
    ss_table_add_note(table, "By category:  steerspace analyze %s --table %s", path.text,
                      ss_default_table_kind(study)->name);
    if (ss_has_robots(study))
        ss_table_add_note(table, "Robots:       steerspace analyze %s --table robots", path.text);
    ss_table_add_note(table, "Next:         steerspace report %s -o paper", path.text);
}

static bool is_ranked(const standings *s, size_t row)
{
    return !isnan(ss_table_get(s->board, row, "rank"));
}

static const char *algorithm_at(const standings *s, size_t row)
{
    return ss_table_get_text(s->board, row, "algorithm");
}

/* The ranked row from `first` to `end` that is highest in a column, or SIZE_MAX. */
static size_t best_row(const standings *s, size_t first, size_t end, const char *column,
                       size_t except)
{
    size_t best = SIZE_MAX;
    for (size_t row = first; row < end; row++)
        if (row != except && is_ranked(s, row) &&
            (best == SIZE_MAX ||
             ss_table_get(s->board, row, column) > ss_table_get(s->board, best, column)))
            best = row;
    return best;
}

typedef struct measure {
    const char *column, *low, *high, *words;
    bool is_share;
} measure;

static const measure clean = {"clean", "clean_low", "clean_high", "clean runs", true},
                     quality = {"quality", "quality_low", "quality_high", "quality", false};

static ss_name value_at(const standings *s, size_t row, measure by)
{
    double value = ss_table_get(s->board, row, by.column);
    ss_name text;
    size_t length =
        ss_format_fixed(text.text, by.is_share ? 100 * value : value, by.is_share ? 1 : 3);
    snprintf(text.text + length, sizeof text.text - length, "%s", by.is_share ? "%" : "");
    return text;
}

/* A leader is named only if its interval lies above those of all the others. */
static void say_who_leads(ss_table *table, const standings *s, measure by)
{
    size_t best = best_row(s, s->overall, s->end, by.column, SIZE_MAX);
    size_t rival = best_row(s, s->overall, s->end, by.high, best);
    if (rival == SIZE_MAX)
        return;
    if (ss_table_get(s->board, best, by.low) > ss_table_get(s->board, rival, by.high))
        say(table, "%.60s leads in %s, with %s.", algorithm_at(s, best), by.words,
            value_at(s, best, by).text);
    else
        say(table, "No algorithm clearly leads in %s: %.60s (%s) and %.60s (%s) are too close.",
            by.words, algorithm_at(s, best), value_at(s, best, by).text, algorithm_at(s, rival),
            value_at(s, rival, by).text);
}

/* Names the category whose best algorithm does worst. */
static void say_where_all_struggle(ss_table *table, const standings *s, measure by)
{
    size_t hardest = SIZE_MAX, categories = 0;
    for (size_t first = 0, end = 0; first < s->overall; first = end, categories++) {
        while (end < s->overall &&
               strcmp(ss_table_text(s->board, end, 0), ss_table_text(s->board, first, 0)) == 0)
            end++;
        size_t best = best_row(s, first, end, by.column, SIZE_MAX);
        if (best != SIZE_MAX &&
            (hardest == SIZE_MAX ||
             ss_table_get(s->board, best, by.column) < ss_table_get(s->board, hardest, by.column)))
            hardest = best;
    }
    if (categories > 1 && hardest != SIZE_MAX)
        say(table, "The hardest category is %.60s, where the best %s is %s.",
            ss_table_text(s->board, hardest, 0), by.is_share ? "clean share" : "mean quality",
            value_at(s, hardest, by).text);
}

static void put_short_name(ss_table *table, const char *name)
{
    int length = NAME_WIDTH - 3;
    if (strlen(name) <= NAME_WIDTH) {
        ss_table_put_text(table, name);
        return;
    }
    while (length > 0 && ((unsigned char)name[length] & 0xc0) == 0x80)
        length--;
    ss_table_put_format(table, "%.*s...", length, name);
}

/* Copies the first of the rows, in the named columns. The first of those holds names. */
static void copy_rows(ss_table *table, const ss_table *source, size_t first,
                      const char *const *columns, size_t column_count)
{
    for (size_t i = 0; i < column_count; i++) {
        ss_column column = *ss_table_column(source, ss_table_find(source, columns[i]));
        column.data_only = column.section = false;
        ss_table_add_column(table, column);
    }
    size_t rows = ss_table_rows(source) - first;
    for (size_t row = first; row < first + rows && row < first + MOST_ROWS; row++) {
        put_short_name(table, ss_table_get_text(source, row, columns[0]));
        for (size_t i = 1; i < column_count; i++) {
            size_t column = ss_table_find(source, columns[i]);
            if (ss_table_is_empty(source, row, column))
                ss_table_put_empty(table);
            else if (ss_table_column_type(source, column) == SS_COLUMN_INTEGER)
                ss_table_put_integer(table, ss_table_integer(source, row, column));
            else
                ss_table_put_real(table, ss_table_number(source, row, column));
        }
    }
    if (rows > MOST_ROWS)
        say(table, "These are the first %d of %zu rows.", MOST_ROWS, rows);
}

static void conclude(ss_table *table, ss_study *study, const ss_table *board)
{
    static const char *const columns[] = {"algorithm", "rank",       "clean",
                                          "clean_low", "clean_high", "stuck",
                                          "colliding", "quality",    "regret"};
    const standings s = {board, ss_leaderboard_first_overall(board), ss_table_rows(board)};
    bool is_hard = ss_is_hard_set(study);
    ss_table_set_title(table, "The algorithms on %.0f scenarios%s, with 95%% intervals",
                       ss_table_get(board, s.overall, "scenarios"),
                       is_hard ? " of a hard set" : "");
    copy_rows(table, board, s.overall, columns, SS_COUNT(columns) - !is_hard);
    say(table, "In a clean run all agents arrive, and no overlap is deeper than 2 cm.");
    if (is_hard)
        say(table, "The witness proves that each scenario can be solved. Regret is quality lost "
                   "against it.");
    for (size_t row = s.overall; row < s.end; row++)
        if (!is_ranked(&s, row) && strcmp(ss_table_get_text(board, row, "unranked"), "bound") != 0)
            say(table, "An algorithm that lacks some categories has no rank.");
    ss_table_add_note(table, "%s", "");
    say_who_leads(table, &s, clean);
    if (!is_hard) /* There an algorithm that walks through everyone would lead in quality. */
        say_who_leads(table, &s, quality);
    say_where_all_struggle(table, &s, is_hard ? clean : quality);
}

static ss_status fill(ss_table *table, ss_study *study, const char *categories,
                      const ss_observer *observer, ss_error *err)
{
    static const char *const thresholds[] = {"category", "failure_threshold",
                                             "challenge_threshold"};
    ss_table *source = NULL;
    SS_TRY(ss_revisions_warn(study, observer, err));
    if (ss_has_clean_results(study)) {
        SS_TRY(
            ss_table_kind_make(&ss_leaderboard_table, study, categories, observer, &source, err));
        conclude(table, study, source);
    } else {
        SS_TRY(ss_table_kind_make(&ss_thresholds_table, study, categories, observer, &source, err));
        copy_rows(table, source, 0, thresholds, SS_COUNT(thresholds));
        say(table,
            "Some results are from release 1.0, and do not say which runs were clean, so the "
            "algorithms are not ranked. 'steerspace simulate --force' replaces them.");
    }
    ss_table_free(source);
    say_what_next(table, study);
    return SS_OK;
}

ss_status ss_conclusion(const char *study, const char *categories, const ss_observer *observer,
                        ss_table **table, ss_error *err)
{
    ss_study *file = NULL;
    *table = NULL;
    SS_TRY(ss_study_open(study, &file, err));
    if (ss_default_table_kind(file) == &ss_robots_table) {
        SS_TRY(ss_study_close(file, SS_OK, err));
        return ss_analysis_table(study, NULL, categories, observer, table, err);
    }
    ss_table *made = ss_table_create(NULL, 0);
    ss_status status = ss_study_close(file, fill(made, file, categories, observer, err), err);
    return ss_table_finish(made, status, table, err);
}
