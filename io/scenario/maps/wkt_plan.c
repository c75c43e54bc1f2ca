/* Walkable areas in well-known text (WKT), as JuPedSim, PedPy and GIS programs write them. */
#include "core/base/array.h"
#include "io/scenario/maps/plan_reader.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t\n"

enum { DEEPEST_BRACKET = 32 };

/* Skips blanks, comment lines, and PostGIS's "SRID=4326;". */
static const char *skip_to_shape(const char *at)
{
    for (at += strspn(at, BLANKS); *at == '#'; at += strspn(at, BLANKS))
        at += strcspn(at, "\n");
    const char *end = strncasecmp(at, "SRID=", strlen("SRID=")) == 0 ? strchr(at, ';') : NULL;
    return end ? end + 1 + strspn(end + 1, BLANKS) : at;
}

bool ss_wkt_plan_recognises(const ss_text *text)
{
    static const char *const words[] = {"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION",
                                        "LINESTRING", "MULTILINESTRING"};
    const char *at = skip_to_shape(text->bytes);
    for (size_t i = 0; i < SS_COUNT(words); i++)
        if (strncasecmp(at, words[i], strlen(words[i])) == 0 &&
            strchr(BLANKS "(", at[strlen(words[i])]))
            return true;
    return false;
}

/* Sets *end past the bracket that closes the shape. GEOS ignores what follows a shape, and recurses
 * without limit, so this comes first. */
static ss_status find_end(const char *start, const char **end, size_t *vertices, ss_error *err)
{
    int depth = 0;
    for (*end = start; **end;) {
        char c = *(*end)++;
        depth += (c == '(') - (c == ')');
        if (c == ',' && ++*vertices > SS_MAX_PLAN_VERTICES)
            return ss_fail(err, SS_EINPUT, "a floor plan has at most %d vertices",
                           SS_MAX_PLAN_VERTICES);
        if (depth > DEEPEST_BRACKET)
            return ss_fail(err, SS_EINPUT, "brackets are nested over %d deep", DEEPEST_BRACKET);
        if (c == ')' && depth <= 0)
            return SS_OK;
    }
    return ss_fail(err, SS_EINPUT,
                   depth > 0 ? "the file ends before the shape's brackets are closed"
                             : "expected a polygon with vertices");
}

typedef struct polygon_list {
    GEOSGeometry **items;
    size_t count, capacity;
} polygon_list;

/* Each polygon is checked on its own, since those of a collection may overlap. */
static ss_status collect_polygons(ss_polygons *context, const GEOSGeometry *shape,
                                  polygon_list *list)
{
    GEOSContextHandle_t geos = context->geos;
    int type = GEOSGeomTypeId_r(geos, shape);
    if (GEOSisEmpty_r(geos, shape))
        return SS_OK;
    if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, shape); i++)
            SS_TRY(collect_polygons(context, GEOSGetGeometryN_r(geos, shape, i), list));
        return SS_OK;
    }
    if (type != GEOS_POLYGON)
        return ss_fail(context->err, SS_EINPUT,
                       "a walkable area is made of polygons, but this has a line or a point");
    SS_TRY(ss_polygons_check(context, shape));
    GEOSGeometry *copy = SS_RESERVE(list->items, list->capacity, list->count + 1)
                             ? GEOSGeom_clone_r(geos, shape)
                             : NULL;
    if (!copy)
        return ss_fail_memory(context->err);
    list->items[list->count++] = copy;
    return SS_OK;
}

/* GEOS names the word that it stopped at, but not its place. Returns where that word first stands.
 */
static const char *find_culprit(const char *shape, const char *message)
{
    const char *quote = strchr(message, '\'');
    size_t length = quote ? strcspn(quote + 1, "'") : 0;
    for (const char *at = shape; length > 1 && *at; at++)
        if (strncasecmp(at, quote + 1, length) == 0)
            return at;
    return shape;
}

/* On failure, *at is the place at fault. */
static ss_status read_shapes(ss_polygons *context, GEOSWKTReader *parser, ss_text *text,
                             const char **at, polygon_list *list)
{
    size_t vertices = 0;
    for (const char *end = NULL; *(*at = skip_to_shape(*at)); *at = end) {
        SS_TRY(find_end(*at, &end, &vertices, context->err));
        char *cut = text->bytes + (end - text->bytes), following = *cut;
        *cut = '\0';
        GEOSGeometry *shape = GEOSWKTReader_read_r(context->geos, parser, *at);
        if (!shape)
            *at = find_culprit(*at, context->message);
        *cut = following;
        const char *cause = strstr(context->message, ": ");
        ss_status status = shape ? collect_polygons(context, shape, list)
                                 : ss_fail(context->err, SS_EINPUT, "this is not valid WKT: %s",
                                           cause ? cause + 2 : context->message);
        ss_polygons_free(context, shape);
        SS_TRY(status);
    }
    return list->count > 0 ? SS_OK : ss_fail(context->err, SS_EINPUT, "the walkable area is empty");
}

ss_status ss_wkt_plan_read(ss_plan_reader *reader, ss_text *text)
{
    ss_polygons *context = &reader->polygons;
    GEOSWKTReader *parser = GEOSWKTReader_create_r(context->geos);
    if (!parser)
        return ss_fail_memory(context->err);
    polygon_list list = {0};
    const char *at = text->bytes;
    ss_status status = read_shapes(context, parser, text, &at, &list);
    GEOSWKTReader_destroy_r(context->geos, parser);
    GEOSGeometry *all = GEOSGeom_createCollection_r(context->geos, GEOS_GEOMETRYCOLLECTION,
                                                    list.items, (unsigned)list.count);
    free(list.items);
    if (status == SS_OK && !(all && (reader->walkable = GEOSUnaryUnion_r(context->geos, all))))
        status = ss_fail_polygons(context);
    ss_polygons_free(context, all);
    if (status != SS_OK)
        ss_error_prefix(context->err, "%s:%zu", reader->path,
                        ss_text_line_at(text, (size_t)(at - text->bytes)));
    return status;
}
