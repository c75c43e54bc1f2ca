/* Reading TrajNet++'s ndjson. Each line is an object that holds a "track", which is one position,
 * or a "scene". Scenes overlap and share the tracks, so they give only the rate. */
#include "core/text/number.h"
#include "io/trajectory/format.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

typedef struct trajnet {
    double fps; /* frame numbers a second */
    json_t *line;
    char text[2 * SS_LINE_BUFFER_BYTES];
} trajnet;

static bool recognises(const char *start)
{
    if (*start != '{')
        return false;
    start += 1 + strspn(start + 1, " \t");
    return strncmp(start, "\"track\"", 7) == 0 || strncmp(start, "\"scene\"", 7) == 0;
}

/* Python writes NaN, which JSON does not have. */
static void copy_with_nulls(const char *line, char *copy)
{
    for (bool quoted = false; *line;)
        if (!quoted && strncmp(line, "NaN", 3) == 0) {
            copy = stpcpy(copy, "null");
            line += 3;
        } else {
            if (quoted && *line == '\\' && line[1])
                *copy++ = *line++;
            else
                quoted ^= *line == '"';
            *copy++ = *line++;
        }
    *copy = '\0';
}

/* Sets one of *track and *scene, or neither after the last line. They live until the next call. */
static ss_status next_object(ss_rows *rows, json_t **track, json_t **scene, ss_error *err)
{
    trajnet *t = rows->state;
    char *line = NULL;
    *track = *scene = NULL;
    do {
        SS_TRY(ss_line_reader_next(&rows->lines, &line, err));
        if (!line)
            return SS_OK;
    } while (!line[strspn(line, " \t\x1a")]);
    rows->line = rows->lines.number;
    copy_with_nulls(line, t->text);
    json_error_t problem;
    json_decref(t->line);
    if (!(t->line = json_loads(t->text, JSON_REJECT_DUPLICATES, &problem)))
        return ss_fail_rows(rows, err, "not valid JSON: %s", problem.text);
    *track = json_object_get(t->line, "track");
    *scene = *track ? NULL : json_object_get(t->line, "scene");
    if (!json_is_object(*track) && !json_is_object(*scene))
        return ss_fail_rows(rows, err, "the line has neither a \"track\" nor a \"scene\" object");
    return SS_OK;
}

static ss_status read_number(const ss_rows *rows, const json_t *object, const char *key,
                             bool may_be_null, double *value, ss_error *err)
{
    const json_t *member = json_object_get(object, key);
    *value = json_is_number(member) ? json_number_value(member) : NAN;
    if (json_is_number(member) || (may_be_null && json_is_null(member)))
        return SS_OK;
    return ss_fail_rows(rows, err, "\"%s\" is %s", key, member ? "not a number" : "missing");
}

/* A member's number or string as text; "" for anything else. */
static const char *text_of(const json_t *object, const char *key, char number[SS_NUMBER_BYTES])
{
    const json_t *member = json_object_get(object, key);
    *number = '\0';
    if (json_is_integer(member))
        ss_format_integer(number, json_integer_value(member));
    else if (json_is_real(member))
        ss_format_exact(number, json_real_value(member));
    return json_is_string(member) ? json_string_value(member) : number;
}

/* Notes the least number of frames from one of a person's positions to the next. */
static ss_status note_spacing(const ss_rows *rows, const json_t *track, ss_key_table *frames,
                              double *spacing, ss_error *err)
{
    char number[SS_NUMBER_BYTES];
    double frame = 0;
    SS_TRY(read_number(rows, track, "f", false, &frame, err));
    uint64_t person = ss_label_hash(text_of(track, "p", number));
    ss_key_entry *last = (ss_key_entry *)ss_key_find(frames, person);
    if (last && last->real != frame)
        *spacing = ss_min(*spacing, fabs(frame - last->real));
    if (!last && !(last = ss_key_add(frames, person)))
        return ss_fail_memory(err);
    last->real = frame;
    return ss_rows_check_people(rows, frames->count, err);
}

/* A scene's "fps" counts a person's positions, which are several frames apart. */
static ss_status find_fps(ss_rows *rows, ss_key_table *frames, double *fps, ss_error *err)
{
    double spacing = INFINITY, rate = 0;
    for (;;) {
        json_t *track = NULL, *scene = NULL;
        SS_TRY(next_object(rows, &track, &scene, err));
        if (!track && !scene)
            break;
        if (track)
            SS_TRY(note_spacing(rows, track, frames, &spacing, err));
        double stated = json_number_value(json_object_get(scene, "fps"));
        if (stated > 0 && rate > 0 && stated != rate)
            return ss_fail_rows(rows, err, "this scene has an fps of %g, and an earlier one of %g",
                                stated, rate);
        rate = stated > 0 ? stated : rate;
    }
    *fps = isfinite(spacing) ? rate * spacing : rate;
    return SS_OK;
}

static ss_status open_trajnet(ss_rows *rows, ss_error *err)
{
    ss_key_table frames = {0};
    double stated = 0;
    ss_status status = find_fps(rows, &frames, &stated, err);
    free(frames.entries);
    SS_TRY(status);
    ss_rows_rewind(rows);
    SS_TRY(ss_rows_resolve_unit(rows, 1, &(double){0}, err));
    return ss_rows_resolve_fps(rows, stated, &((trajnet *)rows->state)->fps, err);
}

/* Each prediction for each scene is a run of its own, since they repeat people and frames. */
static ss_status read_run(ss_rows *rows, const json_t *track, uint32_t *run, ss_error *err)
{
    char scene[SS_NUMBER_BYTES], number[SS_NUMBER_BYTES], name[SS_MAX_LABEL_BYTES] = "observed";
    const char *prediction = text_of(track, "prediction_number", number);
    if (*prediction)
        snprintf(name, sizeof name, "%.100s/%.100s", text_of(track, "scene_id", scene), prediction);
    return ss_rows_take_run(rows, name, run, err);
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    json_t *track = NULL, *scene = NULL;
    do {
        SS_TRY(next_object(rows, &track, &scene, err));
    } while (scene);
    *found = track != NULL;
    if (!track)
        return SS_OK;
    char number[SS_NUMBER_BYTES];
    SS_TRY(read_number(rows, track, "f", false, &row->sample.time, err));
    row->sample.time /= ((const trajnet *)rows->state)->fps;
    SS_TRY(read_number(rows, track, "x", true, &row->sample.position.x, err));
    SS_TRY(read_number(rows, track, "y", true, &row->sample.position.y, err));
    SS_TRY(ss_rows_take_id(rows, text_of(track, "p", number), &row->id, err));
    return read_run(rows, track, &row->run, err);
}

static void close_trajnet(ss_rows *rows)
{
    json_decref(((trajnet *)rows->state)->line);
}

const ss_trajectory_format ss_trajnet_format = {.recognises = recognises,
                                                .state_bytes = sizeof(trajnet),
                                                .open = open_trajnet,
                                                .next = next_row,
                                                .close = close_trajnet};
