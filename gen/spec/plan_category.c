#include "gen/spec/plan_category.h"

#include "core/math/geometry.h"
#include "core/text/expr_eval.h"
#include "core/text/number.h"
#include "gen/spec/category.h"
#include "gen/spec/spec.h"
#include "io/file/relative_path.h"
#include "io/scenario/maps/floor_plan.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The spec's text ends with this comment, so that whatever compares two specs compares their plans.
 */
#define PLAN_NOTE "\n# Obstacles of the floor plan: "

enum { NOTE_BYTES = 128, LONGEST_NAME = 64 };

static uint64_t add_to_checksum(uint64_t checksum, ss_vec2 point)
{
    uint64_t words[2];
    memcpy(words, &point, sizeof words);
    for (int i = 0; i < 2; i++) {
        checksum = (checksum ^ words[i]) * UINT64_C(0x9e3779b97f4a7c15);
        checksum ^= checksum >> 29;
    }
    return checksum;
}

static void write_note(const ss_map *plan, char note[NOTE_BYTES])
{
    uint64_t checksum = 0;
    for (size_t i = 0; i < plan->obstacle_count; i++) {
        checksum = add_to_checksum(checksum + plan->obstacles[i].shape,
                                   ss_box_corner(plan->obstacles[i].box, 0));
        checksum = add_to_checksum(checksum, ss_box_corner(plan->obstacles[i].box, 2));
    }
    for (size_t i = 0; i < plan->vertex_count; i++)
        checksum = add_to_checksum(checksum, plan->vertices[i]);
    snprintf(note, NOTE_BYTES, PLAN_NOTE "%zu, with checksum %016" PRIx64 "\n",
             plan->obstacle_count, checksum);
}

/* A radius that depends on a variable is taken to be the default. */
static double smallest_radius(const ss_category *category)
{
    double unknown[SS_SPEC_MAX_VARIABLES], smallest = INFINITY;
    for (size_t i = 0; i < SS_SPEC_MAX_VARIABLES; i++)
        unknown[i] = NAN;
    for (size_t i = 0; i < category->section_count; i++) {
        const ss_setting *setting = category->sections[i].settings[SS_KEY_RADIUS];
        double radius = setting ? ss_expr_value(setting->ranges->low, unknown) : NAN;
        if (ss_section_has_agents(&category->sections[i]))
            smallest = ss_min(smallest, radius >= SS_MIN_RADIUS && radius <= SS_MAX_RADIUS
                                            ? radius
                                            : SS_DEFAULT_RADIUS);
    }
    return smallest;
}

static ss_status find_meeting_places(ss_category *category, ss_error *err)
{
    if (!category->meets)
        return SS_OK;
    double radius = smallest_radius(category);
    SS_TRY(ss_walk_grid_create(category->plan, radius, &category->walk, err));
    if (category->walk.place_count == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s has no room for agents of radius %g m to meet; check the radius, and "
                       "the plan's scale or unit",
                       category->plan_file, radius);
    return SS_OK;
}

/* Takes the plan over, even when it fails. */
static ss_status adopt_plan(ss_category *category, ss_map *plan, ss_error *err)
{
    category->plan = plan;
    size_t length = strlen(category->text);
    char *text = realloc(category->text, length + NOTE_BYTES);
    if (!text)
        return ss_fail_memory(err);
    category->text = text;
    write_note(plan, text + length);
    return find_meeting_places(category, err);
}

ss_status ss_category_read_plan(ss_category *category, ss_error *err)
{
    if (!category->plan_file)
        return SS_OK;
    ss_floor_plan plan;
    char *path = ss_path_beside(category->origin, category->plan_file);
    ss_status status =
        path ? ss_floor_plan_read(path, category->scale, NULL, &plan, err) : ss_fail_memory(err);
    free(path);
    if (status == SS_OK)
        return adopt_plan(category, plan.map, err);
    ss_error_prefix(err, "%s:%d", category->origin, category->plan_line);
    return status == SS_EUSAGE ? SS_EINPUT : status;
}

/* The file's name up to its last dot, with '-' for each run of letters that a name cannot have. */
static void name_after(const char *path, char name[LONGEST_NAME + 1])
{
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path,
               *dot = strrchr(file, '.');
    size_t length = 0;
    for (const char *c = file; *c && c != dot && length < LONGEST_NAME; c++)
        if (strchr(SS_SPEC_NAME_LETTERS, *c) && (length > 0 || !strchr("-_", *c)))
            name[length++] = *c;
        else if (length > 0 && name[length - 1] != '-')
            name[length++] = '-';
    name[length] = '\0';
    if (length == 0)
        snprintf(name, LONGEST_NAME + 1, "plan");
}

static ss_status parse_spec_for(const ss_plan_settings *settings, ss_category **out, ss_error *err)
{
    double radius = settings->radius != 0 ? settings->radius : SS_DEFAULT_RADIUS;
    size_t least = settings->least_agents ? settings->least_agents : 2;
    size_t most = settings->most_agents    ? settings->most_agents
                  : settings->least_agents ? least
                                           : 6;
    if (!(radius >= SS_MIN_RADIUS && radius <= SS_MAX_RADIUS))
        return ss_fail(err, SS_EUSAGE, "the radius must be from %g to %g m", SS_MIN_RADIUS,
                       SS_MAX_RADIUS);
    if (least > most || most > SS_SPEC_MAX_AGENTS)
        return ss_fail(err, SS_EUSAGE, "the agents must be a rising range, up to %d",
                       SS_SPEC_MAX_AGENTS);
    /* People walk up to 7 m to the meeting place, as in the built-in categories. Other sizes walk
     * in proportion, and a crowd gets the room that it needs to stand in a corridor or a hall. */
    double farthest =
        ss_max(ss_clamp(7, 14 * radius, 35 * radius), 4 * radius * sqrt((double)most));
    char name[LONGEST_NAME + 1], numbers[3][SS_NUMBER_BYTES], text[1024];
    name_after(settings->path, name);
    ss_format_significant(numbers[0], farthest / 2, 3);
    ss_format_significant(numbers[1], farthest, 3);
    ss_format_exact(numbers[2], radius);
    snprintf(text, sizeof text,
             "[category]\nname = %s\nsummary = agents cross a meeting place on a floor plan\nmap = "
             "%s\n\n"
             "[agents]\ncount = %zu to %zu\nstart = around(%s, %s)\ngoal = beyond(%s, %s)\nradius "
             "= %s\n",
             name, name, least, most, numbers[0], numbers[1], numbers[0], numbers[1], numbers[2]);
    return ss_category_parse(text, "--map", out, err);
}

ss_status ss_category_of_plan(const ss_plan_settings *settings, const ss_observer *observer,
                              ss_category **out, ss_error *err)
{
    ss_floor_plan plan;
    *out = NULL;
    SS_TRY(parse_spec_for(settings, out, err));
    ss_status status = ss_floor_plan_read(settings->path, settings->scale, observer, &plan, err);
    if (status == SS_OK)
        status = adopt_plan(*out, plan.map, err);
    if (status != SS_OK) {
        ss_category_free(*out);
        *out = NULL;
    }
    return status;
}

bool ss_spec_was_drawn_on_plan(const char *text)
{
    return strstr(text, PLAN_NOTE) != NULL;
}

ss_status ss_category_restore_plan(ss_category *category, const ss_map *stored, ss_error *err)
{
    if (!category->plan_file)
        return SS_OK;
    const char *note = NULL;
    for (const char *at = category->text; (at = strstr(at, PLAN_NOTE)); at++)
        note = at;
    size_t count = note ? strtoul(note + strlen(PLAN_NOTE), NULL, 10) : 0;
    if (!(category->plan = ss_map_create()))
        return ss_fail_memory(err);
    char expected[NOTE_BYTES];
    SS_TRY(ss_map_add_copies(category->plan, stored, count <= stored->obstacle_count ? count : 0,
                             err));
    write_note(category->plan, expected);
    if (!note || count == 0 || strcmp(note, expected) != 0)
        return ss_fail(err, SS_EINPUT,
                       "the obstacles are not the floor plan that the spec was drawn on");
    return find_meeting_places(category, err);
}
