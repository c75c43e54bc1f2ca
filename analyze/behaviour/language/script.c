#include "analyze/behaviour/language/script.h"

#include "core/base/array.h"
#include "core/text/suggest.h"

#include <stdlib.h>
#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

static int normalise_letter(char letter)
{
    return letter == '-' ? '_' : letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool ss_same_name(const char *a, const char *b)
{
    for (; *a && normalise_letter(*a) == normalise_letter(*b); a++)
        b++;
    return *a == *b;
}

const ss_statement *ss_script_find(const ss_script *script, const char *name, bool definition)
{
    for (size_t i = script->count; i-- > 0;) {
        const ss_statement *statement = &script->items[i];
        if ((statement->kind == SS_LET) == definition && ss_same_name(statement->name.text, name))
            return statement;
    }
    return NULL;
}

/* A rule's name may contain hyphens. Other names may not: an expression reads '-' as minus. */
static ss_status parse_word(ss_cursor *cursor, bool hyphens, ss_word *word, ss_error *err)
{
    ss_cursor_skip(cursor);
    ss_cursor probe = *cursor;
    const char *name = NULL;
    size_t length = ss_cursor_name(&probe, &name);
    if (hyphens && *name != '-')
        length = strspn(name, NAME_LETTERS);
    if (length == 0 || memchr(name, '.', length))
        return ss_fail_expected(cursor, "a name", err);
    if (length >= sizeof word->text)
        return ss_fail_at(cursor, err, "a name may have %d letters", SS_WORD_BYTES - 1);
    memcpy(word->text, name, length);
    ss_cursor_advance(cursor, length);
    return SS_OK;
}

static ss_status parse_parameters(ss_cursor *cursor, size_t most, ss_statement *s, ss_error *err)
{
    if (!ss_cursor_accept(cursor, "("))
        return SS_OK;
    do {
        ss_cursor_skip(cursor);
        ss_cursor place = *cursor;
        if (s->parameter_count == most)
            return ss_fail_at(&place, err, "there may be %zu names in the brackets", most);
        ss_word *word = &s->parameters[s->parameter_count++];
        SS_TRY(parse_word(cursor, false, word, err));
        for (const ss_word *earlier = s->parameters; earlier < word; earlier++)
            if (ss_same_name(earlier->text, word->text))
                return ss_fail_at(&place, err, "'%s' is named twice", word->text);
    } while (ss_cursor_accept(cursor, ","));
    return ss_cursor_accept(cursor, ")") ? SS_OK : ss_fail_expected(cursor, "',' or ')'", err);
}

static ss_status parse_about(ss_cursor *cursor, ss_statement *s, ss_error *err)
{
    if (!ss_cursor_accept(cursor, "\""))
        return SS_OK;
    size_t length = 0;
    while (cursor->at[length] != '"' && (unsigned char)cursor->at[length] >= ' ')
        length++;
    if (cursor->at[length] != '"' || length >= sizeof s->about)
        return ss_fail_at(cursor, err, "a description ends with '\"' on its line, within %zu bytes",
                          sizeof s->about - 1);
    memcpy(s->about, cursor->at, length);
    ss_cursor_advance(cursor, length + 1);
    return SS_OK;
}

typedef struct clause {
    const char *keyword;
    ss_expr **value;
} clause;

/* Parses the optional clauses, which may come in any order. */
static ss_status parse_clauses(ss_cursor *cursor, const clause *clauses, size_t count,
                               ss_error *err)
{
    for (size_t i = 0; i < count; i++) {
        ss_cursor_skip(cursor);
        ss_cursor place = *cursor;
        if (!ss_cursor_accept(cursor, clauses[i].keyword))
            continue;
        if (*clauses[i].value)
            return ss_fail_at(&place, err, "'%s' is given twice", clauses[i].keyword);
        SS_TRY(ss_expr_parse(cursor, clauses[i].value, err));
        return parse_clauses(cursor, clauses, count, err);
    }
    return SS_OK;
}

static ss_status parse_step(ss_cursor *cursor, ss_statement *s, ss_error *err)
{
    if (s->step_count == SS_MAX_STEPS)
        return ss_fail_at(cursor, err, "a rule may have %d steps", SS_MAX_STEPS);
    ss_written_step *step = &s->steps[s->step_count++];
    SS_TRY(ss_expr_parse(cursor, &step->condition, err));
    bool is_first = s->step_count == 1;
    const clause clauses[] = {{"for", &step->hold},
                              is_first ? (clause){"back", &step->back}
                                       : (clause){"within", &step->within}};
    SS_TRY(parse_clauses(cursor, clauses, SS_COUNT(clauses), err));
    if (!is_first && !step->within)
        return ss_fail_expected(cursor, "'within SECONDS' to end the step after 'then'", err);
    return SS_OK;
}

static ss_status parse_rule(ss_cursor *cursor, ss_statement *s, ss_error *err)
{
    SS_TRY(parse_parameters(cursor, SS_MAX_ROLES, s, err));
    SS_TRY(parse_about(cursor, s, err));
    const clause clauses[] = {{"near", &s->near}, {"pause", &s->pause}};
    SS_TRY(parse_clauses(cursor, clauses, SS_COUNT(clauses), err));
    if (!ss_cursor_accept(cursor, ":"))
        return ss_fail_expected(cursor, "':'", err);
    do
        SS_TRY(parse_step(cursor, s, err));
    while (ss_cursor_accept(cursor, "then"));
    return SS_OK;
}

static ss_status parse_let(ss_cursor *cursor, ss_statement *s, ss_error *err)
{
    SS_TRY(parse_parameters(cursor, SS_MAX_LET_PARAMETERS, s, err));
    if (!ss_cursor_accept(cursor, "="))
        return ss_fail_expected(cursor, "'='", err);
    return ss_expr_parse(cursor, &s->body, err);
}

static ss_status parse_statement(ss_script *script, ss_cursor *cursor, ss_statement_kind kind,
                                 ss_author author, ss_error *err)
{
    ss_cursor_skip(cursor);
    if (script->count == SS_MAX_STATEMENTS)
        return ss_fail_at(cursor, err, "there may be %d statements in all", SS_MAX_STATEMENTS);
    if (!SS_RESERVE(script->items, script->capacity, script->count + 1))
        return ss_fail_memory(err);
    ss_statement *s = &script->items[script->count++];
    *s = (ss_statement){.kind = kind, .author = author, .place = *cursor};
    SS_TRY(parse_word(cursor, kind != SS_LET, &s->name, err));
    if (kind == SS_LET)
        return parse_let(cursor, s, err);
    if (kind == SS_RULE)
        return parse_rule(cursor, s, err);
    SS_TRY(parse_about(cursor, s, err));
    return ss_sketch_parse(cursor, &s->place, &s->sketch, &s->body, err);
}

static ss_status begin_text(ss_script *script, const char *text, const char *origin,
                            ss_cursor *cursor, ss_error *err)
{
    if (!SS_RESERVE(script->origins, script->origin_capacity, script->origin_count + 1) ||
        !(script->origins[script->origin_count] = strdup(origin)))
        return ss_fail_memory(err);
    *cursor = (ss_cursor){text, script->origins[script->origin_count++], 1, 1};
    return SS_OK;
}

ss_status ss_script_parse(ss_script *script, const char *text, const char *origin, ss_author author,
                          ss_error *err)
{
    static const char *const keywords[] = {
        [SS_LET] = "let", [SS_RULE] = "rule", [SS_SKETCH] = "sketch"};
    ss_cursor cursor;
    SS_TRY(begin_text(script, text, origin, &cursor, err));
    do {
        size_t kind = 0;
        while (kind < SS_COUNT(keywords) && !ss_cursor_accept(&cursor, keywords[kind]))
            kind++;
        if (kind == SS_COUNT(keywords) && *cursor.at == ',')
            return ss_cursor_finish(&cursor, err);
        if (kind == SS_COUNT(keywords))
            return ss_fail_expected(&cursor, "'let', 'rule' or 'sketch'", err);
        SS_TRY(parse_statement(script, &cursor, (ss_statement_kind)kind, author, err));
        ss_cursor_skip(&cursor);
    } while (*cursor.at);
    return SS_OK;
}

static ss_status check_replaces(const ss_script *script, ss_error *err)
{
    const ss_script before = {.items = script->items, .count = script->count - 1};
    const ss_statement *setting = &script->items[before.count];
    if (ss_script_find(&before, setting->name.text, true))
        return SS_OK;
    const char *names[SS_MAX_STATEMENTS];
    size_t count = 0;
    for (size_t i = 0; i < before.count; i++)
        if (before.items[i].kind == SS_LET && before.items[i].author != SS_BY_LIBRARY)
            names[count++] = before.items[i].name.text;
    return ss_fail_unknown(err, SS_EUSAGE, "constant", setting->name.text, names, count);
}

ss_status ss_script_set(ss_script *script, const char *settings, const char *origin, ss_error *err)
{
    ss_cursor cursor;
    SS_TRY(begin_text(script, settings, origin, &cursor, err));
    do {
        SS_TRY(parse_statement(script, &cursor, SS_LET, SS_BY_USER, err));
        SS_TRY(check_replaces(script, err));
    } while (ss_cursor_accept(&cursor, ","));
    return ss_cursor_finish(&cursor, err);
}

void ss_script_free(ss_script *script)
{
    for (size_t i = 0; i < script->count; i++) {
        ss_statement *s = &script->items[i];
        ss_expr_free(s->body);
        ss_expr_free(s->near);
        ss_expr_free(s->pause);
        for (size_t k = 0; k < s->step_count; k++) {
            ss_expr_free(s->steps[k].condition);
            ss_expr_free(s->steps[k].hold);
            ss_expr_free(s->steps[k].within);
            ss_expr_free(s->steps[k].back);
        }
        free(s->sketch);
    }
    for (size_t i = 0; i < script->origin_count; i++)
        free(script->origins[i]);
    free(script->items);
    free(script->origins);
}
