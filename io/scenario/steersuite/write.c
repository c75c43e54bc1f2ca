#include "io/scenario/steersuite/steersuite.h"

#include "core/math/trig.h"
#include "core/text/number.h"
#include "io/syntax/exact_circle.h"

#define OBSTACLE_HEIGHT 1.0 /* m: tall enough to block the sight of SteerSuite's agents */

static void put_number(FILE *file, const char *tag, double value)
{
    char text[SS_NUMBER_BYTES];
    ss_format_exact(text, value);
    fprintf(file, "<%s>%s</%s>", tag, text, tag);
}

static void put_point(FILE *file, const char *indent, const char *tag, ss_vec2 point)
{
    fprintf(file, "%s<%s>", indent, tag);
    put_number(file, "x", point.x);
    put_number(file, "y", 0);
    put_number(file, "z", point.y);
    fprintf(file, "</%s>\n", tag);
}

static void put_box(FILE *file, const char *indent, const char *tag, ss_box box, double height)
{
    fprintf(file, "%s<%s>", indent, tag);
    put_number(file, "xmin", box.xmin);
    put_number(file, "xmax", box.xmax);
    put_number(file, "ymin", 0);
    put_number(file, "ymax", height);
    put_number(file, "zmin", box.ymin);
    put_number(file, "zmax", box.ymax);
    fprintf(file, "</%s>\n", tag);
}

static void put_text(FILE *file, const char *text)
{
    for (size_t length = 0; *text; text += length ? length : 1) {
        length = ss_utf8_length(text);
        if (*text == '&' || *text == '<' || *text == '>')
            fputs(*text == '&' ? "&amp;" : *text == '<' ? "&lt;" : "&gt;", file);
        else if (length == 0 || (unsigned char)*text < ' ')
            fputc('?', file);
        else
            fwrite(text, 1, length, file);
    }
}

static void put_obstacle(FILE *file, const ss_obstacle *obstacle, const ss_vec2 *vertices)
{
    if (obstacle->shape == SS_SHAPE_BOX) {
        put_box(file, "  ", "obstacle", obstacle->box, OBSTACLE_HEIGHT);
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_vec2 centre;
        double radius = 0;
        ss_exact_circle(obstacle->box, &centre, &radius);
        fputs("  <circleObstacle>\n    ", file);
        put_number(file, "radius", radius);
        put_number(file, "height", OBSTACLE_HEIGHT);
        put_point(file, "\n    ", "position", centre);
        fputs("  </circleObstacle>\n", file);
    } else {
        fputs("  <polygonObstacle>\n", file);
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            put_point(file, "    ", "vertex", vertices[obstacle->first_vertex + i]);
        fputs("  </polygonObstacle>\n", file);
    }
}

static void put_goal(FILE *file, const ss_goal *goal)
{
    bool is_point = goal->box.xmin == goal->box.xmax && goal->box.ymin == goal->box.ymax;
    const char *tag = is_point ? "seekStaticTarget" : "seekAxisAlignedBoxRegion";
    fprintf(file, "      <%s>\n", tag);
    put_point(file, "        ", "targetLocation", ss_box_centre(goal->box));
    if (!is_point)
        put_box(file, "        ", "goalRegionBounds", goal->box, 0);
    fputs("        ", file);
    put_number(file, "desiredSpeed", goal->speed);
    fprintf(file, "<timeDuration>100000</timeDuration>\n      </%s>\n", tag);
}

ss_vec2 ss_steersuite_direction(double heading, ss_vec2 start, ss_box first_goal)
{
    if (isnan(heading))
        heading = ss_angle(ss_sub(ss_box_centre(first_goal), start));
    return ss_direction(heading);
}

static void put_agent(FILE *file, size_t number, const ss_agent *agent, const ss_goal *goals)
{
    /* The schema has no group, and <direction> rounds the heading, so a comment keeps both. */
    char heading[SS_NUMBER_BYTES] = "path";
    if (!isnan(agent->heading))
        ss_format_exact(heading, agent->heading);
    fprintf(file,
            "  <agent>\n    <!-- steerspace: group %d heading %s -->\n"
            "    <name>agent%zu</name>\n    <initialConditions>\n      ",
            (int)agent->group, heading, number);
    put_number(file, "radius", agent->radius);
    put_number(file, "speed", agent->initial_speed);
    put_point(file, "\n      ", "position", agent->start);
    put_point(file, "      ", "direction",
              ss_steersuite_direction(agent->heading, agent->start, goals[0].box));
    fputs("    </initialConditions>\n    <goalSequence>\n", file);
    for (size_t i = 0; i < agent->goal_count; i++)
        put_goal(file, &goals[i]);
    fputs("    </goalSequence>\n  </agent>\n", file);
}

void ss_steersuite_write(FILE *file, const ss_scenario *scenario, const char *name)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<SteerBenchTestCase xmlns=\"http://www.magix.ucla.edu/steerbench\">\n"
          "  <header>\n    <version>1.0</version>\n    <name>",
          file);
    put_text(file, name);
    fputs("</name>\n", file);
    put_box(file, "    ", "worldBounds",
            ss_box_union(SS_STEERSUITE_WORLD, ss_scenario_bounds(scenario)), 0);
    fputs("  </header>\n", file);
    for (size_t i = 0; i < scenario->map->obstacle_count; i++)
        put_obstacle(file, &scenario->map->obstacles[i], scenario->map->vertices);
    for (size_t i = 0; i < scenario->agent_count; i++)
        put_agent(file, i, &scenario->agents[i], &scenario->goals[scenario->agents[i].first_goal]);
    fputs("</SteerBenchTestCase>\n", file);
}
