/* Reading the persons of SUMO's floating car data (FCD). The XML is parsed a piece at a time, since
 * these files are often larger than memory. */
#include "core/base/array.h"
#include "core/text/number.h"
#include "io/file/fields.h"
#include "io/trajectory/format.h"

#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>
#include <threads.h>

enum {
    PIECE_BYTES = 4096,
    PLACING_BYTES = 3 * SS_NUMBER_BYTES,
    MOST_DEPTH = 100,
    ROOT_DEPTH = 1,
    TIMESTEP_DEPTH = 2,
    PERSON_DEPTH = 3,
    ATTRIBUTE_POINTERS = 5 /* libxml2's: name, prefix, namespace, value and the value's end */
};

typedef struct person {
    char id[SS_MAX_LABEL_BYTES + 2]; /* one byte too many, to be refused */
    ss_sample sample;
    double height;
    size_t line;
} person;

/* Where an element is, as the texts of two sets of attributes. Each is "" if one of them is
 * missing. */
typedef struct placing {
    char point[PLACING_BYTES], motion[PLACING_BYTES];
} placing;

typedef struct fcd {
    xmlParserCtxt *parser;
    ss_status status;
    ss_error error;
    int depth;
    double time;          /* s; NAN outside a timestep */
    size_t pending_bytes; /* given to the parser since it last reported anything */
    placing vehicle;      /* of the last one in this timestep */
    bool at_end;
    person *people; /* of the last piece */
    size_t count, capacity, taken;
} fcd;

static bool recognises(const char *start)
{
    return *start == '<' && strstr(start, "<fcd-export");
}

/* Stops the parser if the status is a failure, whose message must be in the state. */
static void stop(ss_rows *rows, ss_status status)
{
    fcd *f = rows->state;
    f->status = status;
    if (status != SS_OK)
        xmlStopParser(f->parser);
}

static fcd *state_at_event(ss_rows *rows)
{
    fcd *f = rows->state;
    f->pending_bytes = 0;
    rows->line = f->parser->input ? (size_t)f->parser->input->line : rows->line;
    return f;
}

typedef struct element {
    const char *name;
    const xmlChar **attributes;
    int count;
} element;

/* Copies an attribute's value, cut to the room. Returns false if there is no such attribute. */
static bool copy_attribute(const element *e, const char *name, char *value, size_t room)
{
    *value = '\0';
    for (int i = 0; i < e->count; i++) {
        const xmlChar **at = e->attributes + (size_t)i * ATTRIBUTE_POINTERS;
        if (strcmp((const char *)at[0], name) != 0)
            continue;
        size_t length = 0;
        for (const char *from = (const char *)at[3];
             from < (const char *)at[4] && length + 1 < room;) {
            value[length++] = *from;
            /* libxml2 passes an ampersand on in this form. */
            from += (const char *)at[4] - from >= 5 && memcmp(from, "&#38;", 5) == 0 ? 5 : 1;
        }
        value[length] = '\0';
        return true;
    }
    return false;
}

static ss_status read_length(const ss_rows *rows, const element *e, const char *name, double *value,
                             ss_error *err)
{
    char text[2 * SS_NUMBER_BYTES];
    if (!copy_attribute(e, name, text, sizeof text))
        return *name == 'z'
                   ? SS_OK
                   : ss_fail_rows(rows, err, "the person has no %s; SUMO must write x and y", name);
    if (ss_field_is_missing(text))
        *value = NAN;
    else if (!ss_parse_real(text, value))
        return ss_fail_rows(rows, err, "%s is '%.40s', not a number", name, text);
    return SS_OK;
}

/* Seconds, or with SUMO's --human-readable-time [DAYS:]HOURS:MINUTES:SECONDS. */
static ss_status read_time(const ss_rows *rows, const element *e, double *time, ss_error *err)
{
    static const double seconds_in[] = {1, 60, 3600, 86400};
    char text[2 * SS_NUMBER_BYTES];
    copy_attribute(e, "time", text, sizeof text);
    *time = 0;
    for (size_t i = 0; i < SS_COUNT(seconds_in); i++) {
        char *colon = strrchr(text, ':');
        double value = 0;
        if (!ss_parse_real(colon ? colon + 1 : text, &value))
            break;
        *time += value * seconds_in[i];
        if (!colon)
            return SS_OK;
        *colon = '\0';
    }
    return ss_fail_rows(rows, err, "the timestep's time is missing, or is not a number");
}

/* `names` ends with NULL, and has at most three. */
static void join_attributes(const element *e, const char *const *names, char text[PLACING_BYTES])
{
    for (char *end = text; *names; names++) {
        if (!copy_attribute(e, *names, end, SS_NUMBER_BYTES - 1)) {
            *text = '\0';
            return;
        }
        end = stpcpy(end + strlen(end), " ");
    }
}

static placing placing_of(const element *e)
{
    placing p;
    join_attributes(e, (const char *[]){"x", "y", NULL}, p.point);
    join_attributes(e, (const char *[]){"pos", "speed", "angle", NULL}, p.motion);
    return p;
}

/* Unless it is asked to, SUMO does not name a passenger's vehicle. It writes the passenger after
 * the vehicle, with the same point, or on a seat with the same motion. */
static bool is_passenger(const fcd *f, const element *e)
{
    char vehicle[2];
    if (f->depth != PERSON_DEPTH)
        return true;
    if (copy_attribute(e, "vehicle", vehicle, sizeof vehicle))
        return *vehicle != '\0';
    placing own = placing_of(e);
    return (*own.point && strcmp(own.point, f->vehicle.point) == 0) ||
           (*own.motion && strcmp(own.motion, f->vehicle.motion) == 0);
}

static ss_status read_element(ss_rows *rows, fcd *f, const element *e, ss_error *err)
{
    bool is_person = strcmp(e->name, "person") == 0;
    if (f->depth > MOST_DEPTH)
        return ss_fail_rows(rows, err, "elements are nested deeper than the limit of %d",
                            MOST_DEPTH);
    if (f->depth == ROOT_DEPTH && strcmp(e->name, "fcd-export") != 0)
        return ss_fail_rows(rows, err, "the root element is not fcd-export");
    if (f->depth == TIMESTEP_DEPTH) {
        f->time = NAN;
        f->vehicle = (placing){0};
        if (strcmp(e->name, "timestep") == 0)
            return read_time(rows, e, &f->time, err);
    }
    if (!is_person && strcmp(e->name, "vehicle") != 0 && strcmp(e->name, "container") != 0)
        return SS_OK;
    if (isnan(f->time))
        return ss_fail_rows(rows, err, "the %s is not in a timestep", e->name);
    if (strcmp(e->name, "vehicle") == 0)
        f->vehicle = placing_of(e);
    if (!is_person || is_passenger(f, e)) {
        ss_count_row(&rows->not_walking, rows->line);
        return SS_OK;
    }
    if (!SS_RESERVE(f->people, f->capacity, f->count + 1))
        return ss_fail_memory(err);
    person *p = &f->people[f->count++];
    *p = (person){.sample.time = f->time, .line = rows->line};
    copy_attribute(e, "id", p->id, sizeof p->id);
    SS_TRY(read_length(rows, e, "x", &p->sample.position.x, err));
    SS_TRY(read_length(rows, e, "y", &p->sample.position.y, err));
    return read_length(rows, e, "z", &p->height, err);
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int default_count, const xmlChar **attributes)
{
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)default_count;
    fcd *f = state_at_event(context);
    f->depth++;
    element e = {(const char *)name, attributes, attribute_count};
    if (f->status == SS_OK)
        stop(context, read_element(context, f, &e, &f->error));
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    state_at_event(context)->depth--;
}

/* SUMO repeats its options in a comment, and nothing else shows that x and y are degrees. */
static void on_comment(void *context, const xmlChar *text)
{
    fcd *f = state_at_event(context);
    if (f->status == SS_OK && strstr((const char *)text, "fcd-output.geo value=\"true\""))
        stop(context, ss_fail_rows(context, &f->error,
                                   "the positions are longitudes and latitudes; run SUMO without "
                                   "--fcd-output.geo"));
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *id, const xmlChar *uri)
{
    (void)name, (void)id, (void)uri;
    fcd *f = state_at_event(context);
    if (f->status == SS_OK)
        stop(context, ss_fail_rows(context, &f->error, "a DOCTYPE is not allowed"));
}

static void on_error(void *context, const xmlError *error)
{
    ss_rows *rows = context;
    fcd *f = rows->state;
    if (f->status != SS_OK || error->level != XML_ERR_FATAL || !error->message)
        return;
    rows->line = (size_t)error->line;
    f->status = f->at_end && f->depth > 0
                    ? ss_fail_rows(rows, &f->error, "the XML is cut short")
                    : ss_fail_rows(rows, &f->error, "not valid XML: %.*s",
                                   (int)strcspn(error->message, "\n"), error->message);
}

static ss_status create_parser(ss_rows *rows, fcd *f, ss_error *err)
{
    static once_flag once = ONCE_FLAG_INIT;
    call_once(&once, xmlInitParser);
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .comment = on_comment,
                            .internalSubset = on_doctype,
                            .serror = (xmlStructuredErrorFunc)on_error};
    if (!(f->parser = xmlCreatePushParserCtxt(&events, rows, NULL, 0, NULL)))
        return ss_fail_memory(err);
    /* The line reader has turned UTF-16 into UTF-8 already, whatever the declaration says. */
    xmlCtxtUseOptions(f->parser, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    return SS_OK;
}

static ss_status parse_piece(ss_rows *rows, fcd *f, ss_error *err)
{
    const char *bytes = NULL;
    size_t count = 0;
    SS_TRY(ss_line_reader_bytes(&rows->lines, PIECE_BYTES, &bytes, &count, err));
    f->at_end = count == 0;
    if (!f->parser) {
        SS_TRY(create_parser(rows, f, err));
        for (; count > 0 && *bytes != '<'; count--)
            bytes++;
    }
    f->count = f->taken = 0;
    f->pending_bytes += count;
    xmlParseChunk(f->parser, bytes, (int)count, f->at_end);
    if (f->status != SS_OK)
        return ss_fail(err, f->status, "%s", f->error.message);
    if (!f->parser->wellFormed)
        return ss_fail_rows(rows, err, "not valid XML");
    if (f->pending_bytes > SS_MAX_LINE_BYTES)
        return ss_fail_rows(rows, err,
                            "a tag, text or comment is longer than the limit of %d bytes",
                            SS_MAX_LINE_BYTES);
    return SS_OK;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    fcd *f = rows->state;
    while (f->taken == f->count && !f->at_end)
        SS_TRY(parse_piece(rows, f, err));
    *found = f->taken < f->count;
    if (!*found)
        return SS_OK;
    const person *p = &f->people[f->taken++];
    rows->line = p->line;
    row->sample = p->sample;
    row->level.height = (float)p->height;
    return ss_rows_take_id(rows, p->id, &row->id, err);
}

static ss_status open_fcd(ss_rows *rows, ss_error *err)
{
    if (rows->options->fps > 0)
        ss_warn(rows->options->observer, "%s has times, so --fps is not used", rows->path);
    return ss_rows_resolve_unit(rows, 1, &(double){0}, err);
}

static void reset_fcd(ss_rows *rows)
{
    fcd *f = rows->state;
    if (f->parser) {
        xmlFreeDoc(f->parser->myDoc);
        xmlFreeParserCtxt(f->parser);
    }
    free(f->people);
    *f = (fcd){0};
}

const ss_trajectory_format ss_sumo_format = {.recognises = recognises,
                                             .state_bytes = sizeof(fcd),
                                             .open = open_fcd,
                                             .next = next_row,
                                             .rewind = reset_fcd,
                                             .close = reset_fcd};
