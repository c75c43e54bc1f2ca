#include "io/syntax/wkt.h"

#include "core/base/array.h"
#include "core/map/polygons.h"
#include "core/text/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t\r\n"

typedef struct keyword {
    const char *name;
    size_t ring_depth; /* in how many of its brackets a ring stands; 0 if it has none of its own */
    bool is_area;
} keyword;

static const keyword keywords[] = {
    {"POLYGON", 2, true},     {"MULTIPOLYGON", 3, true},     {"GEOMETRYCOLLECTION", 0, true},
    {"LINESTRING", 0, false}, {"MULTILINESTRING", 0, false}, {"LINEARRING", 0, false},
    {"POINT", 0, false},      {"MULTIPOINT", 0, false}};

enum { RECOGNISED_KEYWORDS = 5, MOST_BRACKETS = 100 };

typedef struct reader {
    ss_wkt *wkt;
    bool strict;
    const keyword *kind;      /* of the last shape that began, or NULL once it has ended */
    size_t depth, kind_depth; /* brackets that are open now, and that were when it began */
    int coordinates;          /* of that shape's first point, or 0 before it */
    bool outline_is_next;
    bool item_has_ended; /* a ring's points, a closing bracket or EMPTY came last */
    ss_error *err;
} reader;

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, BLANKS);
}

/* Skips blanks, comment lines, and PostGIS's "SRID=4326;". */
static const char *skip_to_shape(const char *at)
{
    for (at = skip_blanks(at); *at == '#'; at = skip_blanks(at))
        at += strcspn(at, "\n");
    if (strncasecmp(at, "SRID=", strlen("SRID=")) != 0)
        return at;
    const char *end = at + strcspn(at, ";(" BLANKS);
    return *end == ';' ? skip_blanks(end + 1) : at;
}

static size_t word_length(const char *at)
{
    return strcspn(at, "()," BLANKS);
}

static bool is_word(const char *at, const char *word)
{
    return word_length(at) == strlen(word) && strncasecmp(at, word, strlen(word)) == 0;
}

static bool names_dimensions(const char *at)
{
    return is_word(at, "Z") || is_word(at, "M") || is_word(at, "ZM");
}

/* QGIS and PostGIS join the dimensions to the keyword, as in "PolygonZ". */
static const keyword *find_keyword(const char *at, size_t among)
{
    for (size_t i = 0; i < among; i++) {
        size_t length = strlen(keywords[i].name);
        if (strncasecmp(at, keywords[i].name, length) == 0 &&
            (word_length(at) == length || names_dimensions(at + length)))
            return &keywords[i];
    }
    return NULL;
}

bool ss_wkt_recognises(const char *text)
{
    return find_keyword(skip_to_shape(text), RECOGNISED_KEYWORDS) != NULL;
}

static ss_status fail_expecting(const reader *r, const char *expected)
{
    const char *at = r->wkt->at;
    if (!*at)
        return ss_fail(r->err, SS_EINPUT, "the file ends before the shape's brackets are closed");
    int length = (int)ss_clamp((double)word_length(at), 1, 40);
    while (((unsigned char)at[length] & 0xc0) == 0x80 && length < 43) /* a whole character */
        length++;
    return ss_fail(r->err, SS_EINPUT, "this is not valid WKT: expected %s, but found '%.*s'",
                   expected, length, at);
}

static bool read_number(const reader *r, double *value)
{
    const char *end = ss_scan_real(r->wkt->at, value);
    if (!end || (r->strict && word_length(end) > 0))
        return false;
    r->wkt->at = skip_blanks(end);
    return true;
}

/* Without this check, two points that lack their comma would be read as one. */
static ss_status check_coordinates(reader *r, int count, const char *place)
{
    if (r->coordinates == 0)
        r->coordinates = count;
    if (count == r->coordinates)
        return SS_OK;
    r->wkt->at = place;
    return ss_fail(r->err, SS_EINPUT,
                   "this is not valid WKT: a point has %d numbers, but the shape's first has %d; "
                   "is a comma missing?",
                   count, r->coordinates);
}

/* Stops at the comma or bracket after the point. */
static ss_status read_point(reader *r)
{
    ss_wkt *wkt = r->wkt;
    ss_vec2 point;
    const char *place = wkt->at;
    if (!read_number(r, &point.x) || !read_number(r, &point.y))
        return fail_expecting(r, "a number");
    double ignored = 0;
    int count = 2;
    while (count < 4 && read_number(r, &ignored))
        count++;
    if (!r->strict)
        wkt->at += strcspn(wkt->at, ",)");
    if (*wkt->at != ',' && *wkt->at != ')')
        return fail_expecting(r, "',' or ')'");
    if (r->strict)
        SS_TRY(check_coordinates(r, count, place));
    if (r->strict && wkt->point_count - wkt->ring_count > SS_MAX_PLAN_VERTICES)
        return ss_fail(r->err, SS_EINPUT, "a floor plan has at most %d vertices",
                       SS_MAX_PLAN_VERTICES);
    if (!SS_RESERVE(wkt->points, wkt->point_capacity, wkt->point_count + 1))
        return ss_fail_memory(r->err);
    wkt->points[wkt->point_count++] = point;
    return SS_OK;
}

static ss_status check_ring(const reader *r, ss_wkt_ring ring)
{
    const ss_vec2 first = r->wkt->points[ring.first],
                  last = r->wkt->points[ring.first + ring.count - 1];
    const char *fault = NULL;
    if (r->kind && !r->kind->is_area)
        fault = "a walkable area is made of polygons, but this has a line or a point";
    else if (!r->kind || r->depth != r->kind_depth + r->kind->ring_depth ||
             r->kind->ring_depth == 0)
        fault = "this is not valid WKT: a POLYGON's points stand in two brackets, and a "
                "MULTIPOLYGON's in three";
    else if (ring.count < 4 || first.x != last.x || first.y != last.y)
        fault = "this is not valid WKT: a ring needs three points, and then its first again";
    if (!fault)
        return SS_OK;
    r->wkt->at = ring.place;
    return ss_fail(r->err, SS_EINPUT, "%s", fault);
}

/* Reads from a ring's first number up to its closing bracket. */
static ss_status read_ring(reader *r)
{
    ss_wkt *wkt = r->wkt;
    ss_wkt_ring ring = {wkt->point_count, 0, r->outline_is_next, wkt->at};
    r->outline_is_next = false;
    SS_TRY(read_point(r));
    while (*wkt->at == ',') {
        wkt->at = skip_blanks(wkt->at + 1);
        SS_TRY(read_point(r));
    }
    ring.count = wkt->point_count - ring.first;
    if (r->strict)
        SS_TRY(check_ring(r, ring));
    if (!SS_RESERVE(wkt->rings, wkt->ring_capacity, wkt->ring_count + 1))
        return ss_fail_memory(r->err);
    wkt->rings[wkt->ring_count++] = ring;
    r->item_has_ended = true;
    return SS_OK;
}

/* Each innermost bracket is a ring, and the first ring in its bracket is an outline. */
static ss_status open_bracket(reader *r)
{
    r->depth++;
    const char *at = r->wkt->at = skip_blanks(r->wkt->at + 1);
    if (r->strict && r->depth > MOST_BRACKETS)
        return ss_fail(r->err, SS_EINPUT, "the brackets are nested over %d deep", MOST_BRACKETS);
    if (*at && strchr("+-.0123456789", *at))
        return read_ring(r);
    r->outline_is_next = true;
    return SS_OK;
}

static void end_item(reader *r)
{
    r->item_has_ended = true;
    if (r->depth == r->kind_depth)
        r->kind = NULL;
}

static ss_status read_word(reader *r)
{
    const char *at = r->wkt->at;
    const keyword *kind = find_keyword(at, SS_COUNT(keywords));
    if (kind && r->strict && r->kind && r->kind->ring_depth > 0)
        return fail_expecting(r, "'('");
    if (kind) {
        r->kind = kind;
        r->kind_depth = r->depth;
        r->coordinates = 0;
    } else if (is_word(at, "EMPTY")) {
        end_item(r);
    } else if (r->strict && !names_dimensions(at)) {
        return fail_expecting(r, r->depth > 0 ? "a number or a polygon" : "a polygon");
    }
    r->wkt->at += word_length(at) > 0 ? word_length(at) : 1;
    return SS_OK;
}

ss_status ss_wkt_read(const char *text, bool strict, ss_wkt *wkt, ss_error *err)
{
    reader r = {wkt, strict, .err = err};
    for (wkt->at = skip_to_shape(text); *wkt->at;
         wkt->at = r.depth > 0 ? skip_blanks(wkt->at) : skip_to_shape(wkt->at)) {
        bool follows_item = r.depth > 0 && (*wkt->at == ')' || *wkt->at == ',');
        if (strict && r.depth > 0 && follows_item != r.item_has_ended)
            return fail_expecting(&r, follows_item ? "a number or '('" : "',' or ')'");
        r.item_has_ended = false;
        if (*wkt->at == '(') {
            SS_TRY(open_bracket(&r));
        } else if (follows_item) {
            if (*wkt->at++ == ')') {
                r.depth--;
                end_item(&r);
            }
        } else {
            SS_TRY(read_word(&r));
        }
    }
    return strict && r.depth > 0 ? fail_expecting(&r, "')'") : SS_OK;
}

void ss_wkt_free(ss_wkt *wkt)
{
    free(wkt->rings);
    free(wkt->points);
    *wkt = (ss_wkt){0};
}
