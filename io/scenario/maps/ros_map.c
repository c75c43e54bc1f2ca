/* The maps of ROS's map server: a YAML file that names a picture and says how to read it. */
#include "core/base/array.h"
#include "core/text/number.h"
#include "io/file/relative_path.h"
#include "io/scenario/maps/floor_plan.h"
#include "io/scenario/maps/plan_reader.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <yaml.h>

enum { MOST_BYTES = 1 << 14 }; /* libyaml's time grows with the square of the nesting */

#define UNKNOWN_SHADE (205 / 255.0) /* what mapping tools write for unexplored space */

typedef enum ros_mode { TRINARY, SCALE, RAW } ros_mode;

typedef struct ros_map {
    ss_plan_reader *reader;
    yaml_document_t document;
    ros_mode mode;
    bool negate;
    double free_below;    /* occupancy, from 0 to 1 */
    size_t unknown_freed; /* pixels of UNKNOWN_SHADE that the threshold makes free */
} ros_map;

#define fail_at(m, node, format, ...)                                                              \
    ss_fail((m)->reader->polygons.err, SS_EINPUT, "%s:%zu: " format, (m)->reader->path,            \
            (node)->start_mark.line + 1, __VA_ARGS__)

bool ss_ros_map_recognises(const ss_text *text)
{
    static const char *const keys[] = {"image", "resolution",      "origin",     "negate",
                                       "mode",  "occupied_thresh", "free_thresh"};
    for (const char *line = text->bytes; line; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        for (size_t i = 0; i < SS_COUNT(keys); i++) {
            const char *after = line + strlen(keys[i]);
            if (strncasecmp(line, keys[i], strlen(keys[i])) == 0 &&
                after[strspn(after, " ")] == ':')
                return true;
        }
        if (!*line || !strchr("#%-", *line)) /* Only comments and directives may come first. */
            return false;
    }
    return false;
}

static const char *text_of(const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : "";
}

/* The value of a key at the top, in any letter case, or NULL. */
static const yaml_node_t *find(ros_map *m, const char *key)
{
    const yaml_node_t *root = yaml_document_get_root_node(&m->document);
    for (const yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++)
        if (strcasecmp(text_of(yaml_document_get_node(&m->document, pair->key)), key) == 0)
            return yaml_document_get_node(&m->document, pair->value);
    return NULL;
}

static ss_status require(ros_map *m, const char *key, const yaml_node_t **node)
{
    *node = find(m, key);
    return *node ? SS_OK
                 : fail_at(m, yaml_document_get_root_node(&m->document),
                           "a ROS map needs the key '%s'", key);
}

static ss_status read_number(ros_map *m, const yaml_node_t *node, const char *name, double least,
                             double most, double *value)
{
    if (ss_parse_real(text_of(node), value) && *value >= least && *value <= most)
        return SS_OK;
    return fail_at(m, node, "%s must be a number from %g to %g, not '%.40s'", name, least, most,
                   text_of(node));
}

static ss_status read_member(ros_map *m, const char *key, double least, double most, double *value)
{
    const yaml_node_t *node = NULL;
    SS_TRY(require(m, key, &node));
    return read_number(m, node, key, least, most, value);
}

/* Leaves *choice as it is if the key is absent. */
static ss_status read_choice(ros_map *m, const char *key, const char *const *words, size_t count,
                             size_t *choice)
{
    const yaml_node_t *node = find(m, key);
    if (!node)
        return SS_OK;
    for (*choice = 0; *choice < count; ++*choice)
        if (strcasecmp(text_of(node), words[*choice]) == 0)
            return SS_OK;
    return fail_at(m, node, "%s must be %s, %s or %s, not '%.40s'", key, words[0], words[1],
                   words[2], text_of(node));
}

static ss_status read_origin(ros_map *m)
{
    const yaml_node_t *node = NULL;
    SS_TRY(require(m, "origin", &node));
    if (node->type != YAML_SEQUENCE_NODE ||
        node->data.sequence.items.top - node->data.sequence.items.start != 3)
        return fail_at(m, node, "%s", "origin must be [x, y, yaw]");
    double *values[] = {&m->reader->origin.x, &m->reader->origin.y, &m->reader->yaw};
    for (size_t i = 0; i < SS_COUNT(values); i++) {
        double most = i < 2 ? SS_MAX_COORDINATE : SS_MAX_HEADING;
        SS_TRY(read_number(m,
                           yaml_document_get_node(&m->document, node->data.sequence.items.start[i]),
                           i < 2 ? "the origin's x or y" : "the origin's yaw, in radians,", -most,
                           most, values[i]));
    }
    return SS_OK;
}

static ss_status read_settings(ros_map *m)
{
    static const char *const modes[] = {"trinary", "scale", "raw"};
    static const char *const answers[] = {"0", "1", "false", "true", "no", "yes"};
    size_t mode = TRINARY, negate = 0;
    double occupied_above = 1;
    SS_TRY(read_member(m, "resolution", SS_MIN_SCALE, SS_MAX_SCALE, &m->reader->scale));
    SS_TRY(read_origin(m));
    SS_TRY(read_member(m, "free_thresh", 0, 1, &m->free_below));
    if (find(m, "occupied_thresh"))
        SS_TRY(read_member(m, "occupied_thresh", 0, 1, &occupied_above));
    SS_TRY(read_choice(m, "mode", modes, SS_COUNT(modes), &mode));
    SS_TRY(read_choice(m, "negate", answers, SS_COUNT(answers), &negate));
    m->free_below = ss_min(m->free_below, occupied_above);
    m->mode = (ros_mode)mode;
    m->negate = negate % 2 == 1;
    return SS_OK;
}

/* All that the map server would not call free is blocked: occupied, graded and unknown cells. */
static bool is_free(void *context, double shade, double opacity)
{
    ros_map *m = context;
    if (m->mode == RAW)
        return round(shade * 255) / 100 < m->free_below;
    if (m->mode == SCALE && opacity < 1)
        return false;
    double mean = m->mode == TRINARY && !isnan(opacity) ? (3 * shade + opacity) / 4 : shade;
    bool is_open = (m->negate ? mean : 1 - mean) < m->free_below;
    m->unknown_freed += is_open && fabs(shade - UNKNOWN_SHADE) < 1e-9;
    return is_open;
}

static ss_status read_image(ros_map *m)
{
    const yaml_node_t *node = NULL;
    SS_TRY(require(m, "image", &node));
    char *path = ss_path_beside(m->reader->path, text_of(node));
    ss_error *err = m->reader->polygons.err;
    ss_status status = path ? ss_image_plan_read(m->reader, path, is_free, m) : ss_fail_memory(err);
    free(path);
    if (status != SS_OK)
        ss_error_prefix(err, "%s:%zu", m->reader->path, node->start_mark.line + 1);
    else if (m->unknown_freed > 0)
        ss_warn(m->reader->observer,
                "%s: %zu pixels have grey 205, which usually means unknown, but free_thresh %g "
                "makes them "
                "free, as in ROS; set it to 0.196 to block them",
                m->reader->path, m->unknown_freed, m->free_below);
    return status;
}

ss_status ss_ros_map_read(ss_plan_reader *reader, ss_text *text)
{
    ss_error *err = reader->polygons.err;
    if (text->length > MOST_BYTES)
        return ss_fail(err, SS_EINPUT, "%s:1: a ROS map's YAML has at most %d bytes", reader->path,
                       MOST_BYTES);
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return ss_fail_memory(err);
    ros_map m = {.reader = reader};
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->bytes, text->length);
    bool is_loaded = yaml_parser_load(&parser, &m.document);
    if (!is_loaded)
        ss_error_set(err, "%s:%zu: this is not valid YAML: %s", reader->path,
                     parser.problem_mark.line + 1,
                     parser.problem ? parser.problem : "out of memory");
    yaml_parser_delete(&parser);
    if (!is_loaded)
        return SS_EINPUT;
    const yaml_node_t *root = yaml_document_get_root_node(&m.document);
    ss_status status =
        root && root->type == YAML_MAPPING_NODE
            ? read_settings(&m)
            : ss_fail(err, SS_EINPUT, "%s:1: a ROS map is lines of 'key: value'", reader->path);
    if (status == SS_OK)
        status = read_image(&m);
    yaml_document_delete(&m.document);
    return status;
}
