#include "io/trajectory/text/columns.h"

#include <math.h>
#include <string.h>

enum { NAME_BYTES = 48, MOST_SPELLINGS = 20 };

/* Spellings are in lower case without separators. If two columns match, the earlier spelling
 * wins. */
static const char *const spellings[SS_ROLE_COUNT][MOST_SPELLINGS] = {
    [SS_ROLE_ID] = {"id", "agentid", "personid", "pedestrianid", "pedid", "persid", "trackid",
                    "pid", "agent", "person", "pedestrian", "ped", "track", "objectid", "uuid",
                    "agentname", "name"},
    [SS_ROLE_TIME] = {"time", "t", "timestamp", "seconds"},
    [SS_ROLE_FRAME] = {"frame", "frameid", "framenumber", "frameno", "fr", "step", "tick"},
    [SS_ROLE_X] = {"x", "posx", "positionx", "xpos", "xposition", "px"},
    [SS_ROLE_Y] = {"y", "posy", "positiony", "ypos", "yposition", "py"},
    [SS_ROLE_Z] = {"z", "posz", "positionz", "zpos", "zposition", "pz"},
    [SS_ROLE_RADIUS] = {"radius"},
    [SS_ROLE_FACING_X] = {"facingx", "orix"},
    [SS_ROLE_FACING_Y] = {"facingy", "oriy"},
    [SS_ROLE_GOAL_X] = {"goalx"},
    [SS_ROLE_GOAL_Y] = {"goaly"},
    [SS_ROLE_FLOOR] = {"floor", "storey", "story", "floorid", "floorno", "floornumber", "floorname",
                       "storeyid", "level", "levelid"},
    [SS_ROLE_SCENE] = {"scene", "sceneid", "sceneno", "scenenumber", "scenename"},
    [SS_ROLE_RUN] = {"run", "runid", "runno", "runnumber", "runname"},
    [SS_ROLE_TRIAL] = {"trial", "trialid", "trialno", "trialnumber", "trialname"},
    [SS_ROLE_EPISODE] = {"episode", "episodeid", "episodeno", "episodenumber", "episodeindex"}};

typedef struct unit {
    const char *name;
    double size;
} unit;

static const unit lengths[] = {{"m", 1},
                               {"metres", 1},
                               {"meters", 1},
                               {"metre", 1},
                               {"meter", 1},
                               {"cm", 0.01},
                               {"mm", 0.001},
                               {"centimetres", 0.01},
                               {"centimeters", 0.01},
                               {"millimetres", 0.001},
                               {"millimeters", 0.001},
                               {"km", 1000},
                               {"ft", 0.3048},
                               {"feet", 0.3048},
                               {0}};
static const unit times[] = {{"s", 1},
                             {"sec", 1},
                             {"seconds", 1},
                             {"secs", 1},
                             {"second", 1},
                             {"ms", 0.001},
                             {"msec", 0.001},
                             {"milliseconds", 0.001},
                             {"us", 1e-6},
                             {"ns", 1e-9},
                             {"min", 60},
                             {"minutes", 60},
                             {0}};

static double size_of(const unit *units, const char *name)
{
    while (units->name && strcasecmp(units->name, name) != 0)
        units++;
    return units->size;
}

double ss_length_unit(const char *name)
{
    return size_of(lengths, name);
}

const char *ss_column_role_name(ss_column_role role)
{
    return spellings[role][0];
}

/* The letters and digits among the first `length` bytes, in lower case. */
static void simplify(const char *text, size_t length, char plain[NAME_BYTES])
{
    size_t count = 0;
    for (size_t i = 0; i < length && count < NAME_BYTES - 1; i++) {
        char c = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
            plain[count++] = c;
        else if (c == '\xb5' || c == '\xbc') /* the last byte of a micro sign or a mu */
            plain[count++] = 'u';
    }
    plain[count] = '\0';
}

typedef struct name_match {
    ss_column_role role; /* SS_ROLE_COUNT if it has none */
    size_t rank;         /* of the spelling */
    double unit;
} name_match;

static name_match look_up(const char *text, size_t length)
{
    char plain[NAME_BYTES];
    simplify(text, length, plain);
    for (ss_column_role role = 0; role < SS_ROLE_COUNT; role++)
        for (size_t rank = 0; spellings[role][rank]; rank++)
            if (strcmp(spellings[role][rank], plain) == 0)
                return (name_match){role, rank, 0};
    return (name_match){SS_ROLE_COUNT, 0, 0};
}

bool ss_role_has_unit(ss_column_role role)
{
    return role == SS_ROLE_TIME || (role >= SS_ROLE_X && role <= SS_ROLE_GOAL_Y);
}

static double unit_in(const char *text, ss_column_role role)
{
    char plain[NAME_BYTES];
    simplify(text, strlen(text), plain);
    double size = size_of(role == SS_ROLE_TIME ? times : lengths, plain);
    return size > 0 ? size : NAN;
}

double ss_column_unit(const char *text, ss_column_role role)
{
    return text[strspn(text, "-[]() ")] ? unit_in(text, role) : 0;
}

/* One number is allowed, since "1" may stand for no unit. */
bool ss_is_units_row(const ss_field_list *fields)
{
    size_t numbers = 0, units = 0, dashes = 0;
    for (size_t i = 0; i < fields->count; i++) {
        const char *field = fields->at[i];
        dashes += strcmp(field, "-") == 0;
        if (ss_field_number(field, &(double){0}, &(char){0}))
            numbers++;
        else
            units += *field == '[' || *field == '(' || unit_in(field, SS_ROLE_TIME) > 0 ||
                     unit_in(field, SS_ROLE_X) > 0;
    }
    return (numbers <= 1 && units > numbers) || (numbers == 0 && dashes > 1);
}

static name_match match_name(const char *name)
{
    size_t length = strcspn(name, "/([");
    name_match found = look_up(name, length);
    if (name[length])
        found.unit = unit_in(name + length, found.role);
    if (name[length] || found.role != SS_ROLE_COUNT)
        return found;
    while (length > 0 && !strchr("_ ", name[length - 1])) /* as in "x_cm" */
        length--;
    name_match stem = look_up(name, length);
    stem.unit = unit_in(name + length, stem.role);
    return isnan(stem.unit) || !ss_role_has_unit(stem.role) ? found : stem;
}

static void resolve_alternatives(ss_text_columns *columns)
{
    if (!columns->of[SS_ROLE_Y]) {
        columns->of[SS_ROLE_Y] = columns->of[SS_ROLE_Z];
        columns->unit[SS_ROLE_Y] = columns->unit[SS_ROLE_Z];
        columns->of[SS_ROLE_Z] = 0;
    }
    if (columns->of[SS_ROLE_TIME])
        columns->of[SS_ROLE_FRAME] = 0;
}

ss_text_columns ss_text_columns_of(const ss_field_list *names)
{
    ss_text_columns columns = {0};
    size_t ranks[SS_ROLE_COUNT] = {0};
    ss_column_role last = SS_ROLE_COUNT;
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->at[i];
        if (*name && strchr("([", *name)) { /* the unit of "x (m)", split off at the space */
            if (last != SS_ROLE_COUNT)
                columns.unit[last] = unit_in(name, last);
            continue;
        }
        name_match found = match_name(name);
        columns.count++;
        last = SS_ROLE_COUNT;
        if (found.role == SS_ROLE_COUNT)
            continue;
        columns.known++;
        if (columns.of[found.role] && found.rank == ranks[found.role])
            columns.doubled = spellings[found.role][found.rank];
        if (columns.of[found.role] && found.rank >= ranks[found.role])
            continue;
        last = found.role;
        ranks[last] = found.rank;
        columns.of[last] = columns.count;
        columns.unit[last] = found.unit;
    }
    resolve_alternatives(&columns);
    return columns;
}

const char *ss_text_columns_missing(const ss_text_columns *columns)
{
    const size_t *of = columns->of;
    if (!of[SS_ROLE_ID])
        return "id";
    if (!of[SS_ROLE_TIME] && !of[SS_ROLE_FRAME])
        return "time or frame";
    return !of[SS_ROLE_X] ? "x" : !of[SS_ROLE_Y] ? "y" : NULL;
}
