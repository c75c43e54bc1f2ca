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

static bool is_mostly_clean(const standings *s, size_t row)
{
    return is_ranked(s, row) && ss_table_get(s->board, row, "clean") >= 0.5;
}

/* Whether, of the runs in which all agents arrive, most are not clean. */
static bool mostly_collides(const standings *s, size_t row)
{
    return is_ranked(s, row) &&
           ss_table_get(s->board, row, "colliding") > ss_table_get(s->board, row, "clean");
}

typedef bool row_test(const standings *s, size_t row);

/* Of the rows from `first` to `end` that pass the test, the highest in a column, or SIZE_MAX. */
static size_t best_row(const standings *s, size_t first, size_t end, row_test *passes,
                       const char *column, size_t except)
{
    size_t best = SIZE_MAX;
    for (size_t row = first; row < end; row++)
        if (row != except && passes(s, row) &&
            (best == SIZE_MAX ||
             ss_table_get(s->board, row, column) > ss_table_get(s->board, best, column)))
            best = row;
    return best;
}

typedef struct measure {
    const char *column, *low, *high, *words;
    bool is_share;
    row_test *competes;
} measure;

/* Quality hardly notices collisions, so it is compared only among algorithms that mostly work. */
static const measure clean = {"clean", "clean_low", "clean_high", "clean runs", true, is_ranked},
                     quality = {"quality", "quality_low", "quality_high",
                                "quality", false,         is_mostly_clean};

static ss_name value_at(const standings *s, size_t row, measure by)
{
    double value = ss_table_get(s->board, row, by.column);
    ss_name text;
    size_t length =
        ss_format_fixed(text.text, by.is_share ? 100 * value : value, by.is_share ? 1 : 3);
    snprintf(text.text + length, sizeof text.text - length, "%s", by.is_share ? "%" : "");
    return text;
}

/* Whether a lead in quality is larger than the share of clean runs that the leader has fewer than
 * each rival. Only then can collisions not account for it. */
static bool outweighs_unclean_runs(const standings *s, size_t best)
{
    for (size_t row = s->overall; row < s->end; row++) {
        double fewer = ss_table_get(s->board, row, "clean") - ss_table_get(s->board, best, "clean");
        if (fewer > 0 && is_ranked(s, row) &&
            ss_table_get(s->board, best, quality.low) - fewer <=
                ss_table_get(s->board, row, quality.high))
            return false;
    }
    return true;
}

/* A leader is named only if its interval lies above those of all the others. */
static void say_who_leads(ss_table *table, const standings *s, measure by)
{
    size_t best = best_row(s, s->overall, s->end, by.competes, by.column, SIZE_MAX);
    size_t rival = best_row(s, s->overall, s->end, by.competes, by.high, best);
    if (rival == SIZE_MAX)
        return;
    const char *name = algorithm_at(s, best);
    const ss_name value = value_at(s, best, by);
    bool is_highest = best == best_row(s, s->overall, s->end, is_ranked, by.column, SIZE_MAX);
    const char *among = is_highest ? "" : " among those that are mostly clean";
    if (by.is_share && ss_table_get(s->board, best, by.column) == 0)
        say(table, "No algorithm has a clean run.");
    else if (!(ss_table_get(s->board, best, by.low) > ss_table_get(s->board, rival, by.high)))
        say(table, "No algorithm clearly leads in %s%s: %.60s (%s) and %.60s (%s) are too close.",
            by.words, among, name, value.text, algorithm_at(s, rival), value_at(s, rival, by).text);
    else if (by.is_share || outweighs_unclean_runs(s, best))
        say(table, "%.60s leads in %s%s, with %s.", name, by.words, among, value.text);
    else
        say(table, "%.60s has the highest quality%s (%s), but fewer clean runs than %.60s.", name,
            among, value.text,
            algorithm_at(s, best_row(s, s->overall, s->end, is_ranked, "clean", SIZE_MAX)));
}

/* Warns of an algorithm that mostly collides, if it has more quality than the first in rank. */
static void say_whose_quality_misleads(ss_table *table, const standings *s)
{
    size_t row = best_row(s, s->overall, s->end, mostly_collides, "quality", SIZE_MAX);
    size_t first = best_row(s, s->overall, s->end, is_ranked, "clean", SIZE_MAX);
    if (row != SIZE_MAX &&
        ss_table_get(s->board, row, "quality") >= ss_table_get(s->board, first, "quality"))
        say(table,
            "%.60s collides in %s of its runs. Its quality hardly shows that, so go by clean runs.",
            algorithm_at(s, row),
            value_at(s, row, (measure){.column = "colliding", .is_share = true}).text);
}

/* The row of the best algorithm in the category where that one does worst. SIZE_MAX if there is
 * only one category, or if the best in some category does not compete. */
static size_t hardest_row(const standings *s, measure by)
{
    size_t hardest = SIZE_MAX, categories = 0;
    for (size_t first = 0, end = 0; first < s->overall; first = end, categories++) {
        while (end < s->overall &&
               strcmp(ss_table_text(s->board, end, 0), ss_table_text(s->board, first, 0)) == 0)
            end++;
        size_t best = best_row(s, first, end, is_ranked, by.column, SIZE_MAX);
        if (best == SIZE_MAX || !by.competes(s, best))
            return SIZE_MAX;
        if (hardest == SIZE_MAX ||
            ss_table_get(s->board, best, by.column) < ss_table_get(s->board, hardest, by.column))
            hardest = best;
    }
    return categories > 1 ? hardest : SIZE_MAX;
}

static void say_where_all_struggle(ss_table *table, const standings *s, bool is_hard)
{
    size_t row = is_hard ? SIZE_MAX : hardest_row(s, quality);
    if (row != SIZE_MAX)
        say(table, "The hardest category is %.60s, where the best mean quality is %s.",
            ss_table_text(s->board, row, 0), value_at(s, row, quality).text);
    else if ((row = hardest_row(s, clean)) != SIZE_MAX && ss_table_get(s->board, row, "clean") < 1)
        say(table, "The hardest category is %.60s, where the best share of clean runs is %s.",
            ss_table_text(s->board, row, 0), value_at(s, row, clean).text);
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
    if (!is_hard) /* There, quality mostly measures how often an algorithm gets stuck. */
        say_who_leads(table, &s, quality);
    say_whose_quality_misleads(table, &s);
    say_where_all_struggle(table, &s, is_hard);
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
