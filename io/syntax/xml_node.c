#include "io/syntax/xml_node.h"

#include "core/text/number.h"
#include "core/text/suggest.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <pthread.h>
#include <stdarg.h>
#include <string.h>

enum {
    MOST_NODES = 5000000,  /* elements, attributes and comments: each takes up to 300 bytes */
    MOST_ATTRIBUTES = 100, /* of one element: libxml2 compares each with all before it */
    MOST_DEPTH = 100
};

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Breaks up each "--" inside a comment. Returns the comment's end, or NULL if it has none. */
static char *repair_comment(char *inside)
{
    char *end = strstr(inside, "-->");
    for (char *at = inside; end && at < end; at++)
        if (at[0] == '-' && at[1] == '-')
            at[0] = ' ';
    return end;
}

/* Blanks the XML declaration. The text is already UTF-8, so its encoding no longer applies. */
static char *blank_declaration(char *at)
{
    char *end = strstr(at, "?>");
    for (; end && at < end + 2; at++)
        *at = *at == '\n' ? '\n' : ' ';
    return end;
}

/* Counts the attributes of the tag that begins at `at`. */
static size_t count_attributes(const char *at)
{
    size_t count = 0;
    int quote = 0;
    for (at++; *at && *at != '<' && (quote || *at != '>'); at++) {
        count += !quote && *at == '=';
        if (quote ? *at == quote : *at == '"' || *at == '\'')
            quote = quote ? 0 : *at;
    }
    return count;
}

#define refuse_at(xml, text, at, format, ...)                                                      \
    ss_fail((xml)->err, SS_EINPUT, "%s:%zu: " format, (xml)->path,                                 \
            ss_text_line_at(text, (size_t)((at) - (text)->bytes)), __VA_ARGS__)

/* Repairs the errors that SteerSuite accepts, and refuses input too costly for libxml2. */
static ss_status prepare(const ss_xml *xml, ss_text *text)
{
    size_t nodes = 0;
    for (char *at = text->bytes; at && (at = strchr(at, '<')) != NULL;) {
        bool is_tag = at[1] != '!' && at[1] != '?';
        size_t attributes = is_tag ? count_attributes(at) : 0;
        nodes += attributes + (at[1] != '/');
        if (attributes > MOST_ATTRIBUTES)
            return refuse_at(xml, text, at, "an element has more than the limit of %d attributes",
                             MOST_ATTRIBUTES);
        if (nodes > MOST_NODES)
            return refuse_at(xml, text, at, "the file has more than the limit of %d elements",
                             MOST_NODES);
        if (is_tag) {
            at++;
            continue;
        }
        if (begins(at, "<!ENTITY") || begins(at, "<!ATTLIST"))
            return refuse_at(xml, text, at, "%s declarations are not allowed",
                             at[2] == 'E' ? "entity" : "attribute");
        at = begins(at, "<!--")        ? repair_comment(at + 4)
             : begins(at, "<?xml ")    ? blank_declaration(at)
             : begins(at, "<![CDATA[") ? strstr(at, "]]>")
                                       : at + 1;
    }
    return SS_OK;
}

/* Later errors mostly follow from the first. */
static void keep_first_error(void *context, const xmlError *error)
{
    xmlParserCtxt *parser = context;
    const ss_xml *xml = parser->_private;
    if (!xml || error->level != XML_ERR_FATAL || !error->message)
        return;
    ss_error_set(xml->err, "%s:%d: not valid XML: %.*s", xml->path, error->line,
                 (int)strcspn(error->message, "\n"), error->message);
    parser->_private = NULL;
}

/* libxml2 stores only 16 bits of a line number. Put the rest in `extra`, which only XSLT uses. */
static void start_element(void *context, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int default_count, const xmlChar **attributes)
{
    xmlParserCtxt *parser = context;
    const ss_xml *xml = parser->_private;
    if (xml && parser->nodeNr >= MOST_DEPTH) {
        ss_error_set(xml->err, "%s:%d: elements are nested deeper than the limit of %d", xml->path,
                     parser->input->line, MOST_DEPTH);
        parser->_private = NULL;
        parser->wellFormed = 0;
        xmlStopParser(parser);
        return;
    }
    xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count,
                          default_count, attributes);
    if (parser->node) {
        parser->node->line = (unsigned short)parser->input->line;
        parser->node->extra = (unsigned short)(parser->input->line >> 16);
    }
}

static long line_of(const xmlNode *element)
{
    return (long)element->extra << 16 | element->line;
}

ss_status ss_xml_parse(ss_xml *xml, ss_text *text, xmlDoc **document)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, xmlInitParser);
    SS_TRY(prepare(xml, text));
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser)
        return ss_fail_memory(xml->err);
    parser->_private = xml;
    parser->sax->serror = (xmlStructuredErrorFunc)keep_first_error;
    parser->sax->startElementNs = start_element;
    parser->sax->entityDecl = NULL;
    ss_error_set(xml->err, "%s:1: not valid XML", xml->path);
    *document = xmlCtxtReadMemory(parser, text->bytes, (int)text->length, NULL, "UTF-8",
                                  XML_PARSE_NONET | XML_PARSE_NOBLANKS | XML_PARSE_NOCDATA |
                                      XML_PARSE_COMPACT);
    bool out_of_memory = parser->errNo == XML_ERR_NO_MEMORY;
    xmlFreeParserCtxt(parser);
    return *document ? SS_OK : out_of_memory ? ss_fail_memory(xml->err) : SS_EINPUT;
}

ss_status ss_xml_check(const ss_xml *xml, const xmlNode *node, ss_status status)
{
    if (status == SS_OK || status == SS_ENOMEM)
        return status;
    ss_error_prefix(xml->err, "%s:%ld", xml->path, line_of(node));
    return SS_EINPUT;
}

void ss_xml_note(ss_xml *xml, const xmlNode *node, const char *format, ...)
{
    struct ss_xml_note *note = xml->notes;
    while (note < xml->notes + SS_XML_NOTE_KINDS - 1 && note->format && note->format != format)
        note++;
    if (note->count++ > 0)
        return;
    note->format = format;
    note->line = line_of(node);
    va_list args;
    va_start(args, format);
    vsnprintf(note->text, sizeof note->text, format, args);
    va_end(args);
}

void ss_xml_warn(const ss_xml *xml, const ss_observer *observer)
{
    for (size_t i = 0; i < SS_XML_NOTE_KINDS && xml->notes[i].count; i++) {
        const struct ss_xml_note *note = &xml->notes[i];
        char others[60] = "";
        if (note->count > 1)
            snprintf(others, sizeof others, " (and %zu more like it)", note->count - 1);
        ss_warn(observer, "%s:%ld: %s%s", xml->path, note->line, note->text, others);
    }
}

const char *ss_xml_name(const xmlNode *node)
{
    return (const char *)node->name;
}

bool ss_xml_is(const xmlNode *node, const char *name)
{
    return xmlStrcasecmp(node->name, (const xmlChar *)name) == 0;
}

static const xmlNode *skip_to_element(const xmlNode *node)
{
    while (node && node->type != XML_ELEMENT_NODE)
        node = node->next;
    return node;
}

const xmlNode *ss_xml_first(const xmlNode *parent)
{
    return skip_to_element(parent->children);
}

const xmlNode *ss_xml_next(const xmlNode *child)
{
    return skip_to_element(child->next);
}

const xmlNode *ss_xml_child(const xmlNode *parent, const char *name)
{
    const xmlNode *child = parent->last;
    while (child && !(child->type == XML_ELEMENT_NODE && ss_xml_is(child, name)))
        child = child->prev;
    return child;
}

ss_status ss_xml_require(const ss_xml *xml, const xmlNode *parent, const char *name,
                         const xmlNode **child)
{
    *child = ss_xml_child(parent, name);
    return *child ? SS_OK : ss_xml_fail(xml, parent, "<%s> has no <%s>", ss_xml_name(parent), name);
}

/* Returns the first child whose name is not in `names` and describes it in `why`, or else NULL. */
static const xmlNode *find_unknown_child(const xmlNode *parent, const char *const *names,
                                         ss_error *why)
{
    for (const xmlNode *child = ss_xml_first(parent); child; child = ss_xml_next(child)) {
        size_t count = 0;
        while (names[count] && !ss_xml_is(child, names[count]))
            count++;
        if (!names[count]) {
            ss_error_unknown(why, "element", ss_xml_name(child), names, count);
            return child;
        }
    }
    return NULL;
}

ss_status ss_xml_allow(const ss_xml *xml, const xmlNode *parent, const char *const *names)
{
    const xmlNode *unknown = find_unknown_child(parent, names, xml->err);
    return unknown ? ss_xml_check(xml, unknown, SS_EINPUT) : SS_OK;
}

void ss_xml_warn_unknown(ss_xml *xml, const xmlNode *parent, const char *const *names)
{
    ss_error why;
    const xmlNode *unknown = find_unknown_child(parent, names, &why);
    if (unknown)
        ss_xml_note(xml, unknown, "skipped %s", why.message);
}

enum { VALUE_BYTES = 400 }; /* the largest double, written out in full, fits */

/* An element's text, without comments and with the blanks around it trimmed. */
static ss_status copy_value(const ss_xml *xml, const xmlNode *node, char value[VALUE_BYTES])
{
    char *content = (char *)xmlNodeGetContent(node);
    if (!content)
        return ss_fail_memory(xml->err);
    const char *first = content + strspn(content, " \t\n");
    size_t length = strlen(first);
    while (length > 0 && strchr(" \t\n", first[length - 1]))
        length--;
    snprintf(value, VALUE_BYTES, "%.*s", (int)length, first);
    xmlFree(content);
    if (length >= VALUE_BYTES || ss_xml_first(node) || strchr(value, '\n'))
        return ss_xml_fail(xml, node, "<%s> must hold one value", ss_xml_name(node));
    return SS_OK;
}

ss_status ss_xml_number(ss_xml *xml, const xmlNode *parent, const char *name, double least,
                        double most, double *value)
{
    const xmlNode *node = NULL;
    char text[VALUE_BYTES], low[SS_NUMBER_BYTES], high[SS_NUMBER_BYTES];
    SS_TRY(ss_xml_require(xml, parent, name, &node));
    SS_TRY(copy_value(xml, node, text));
    const char *rest = ss_scan_real(text, value);
    /* SteerSuite silently reads "0,5" as 0. Accept only a suffix without digits, as in "0.5f". */
    if (!rest || strpbrk(rest, "0123456789"))
        return ss_xml_fail(xml, node, "<%s> must be a number, not '%.40s'%s", name, text,
                           rest && *rest == ',' ? "; decimals follow a point" : "");
    if (*rest)
        ss_xml_note(xml, node, "ignored '%.20s' after the number in <%s>", rest, name);
    if (*value >= least && *value <= most)
        return SS_OK;
    ss_format_exact(low, least);
    ss_format_exact(high, most);
    return ss_xml_fail(xml, node, "<%s> must be from %s to %s, not %.40s", name, low, high, text);
}

ss_status ss_xml_flag(const ss_xml *xml, const xmlNode *parent, const char *name, bool *value)
{
    const xmlNode *node = ss_xml_child(parent, name);
    *value = false;
    if (!node)
        return SS_OK;
    char text[VALUE_BYTES];
    SS_TRY(copy_value(xml, node, text));
    *value = strcasecmp(text, "true") == 0;
    if (!*value && strcasecmp(text, "false") != 0)
        return ss_xml_fail(xml, node, "<%s> must be true or false, not '%.40s'", name, text);
    return SS_OK;
}
