/* Reading the elements of an XML file, with errors and warnings that name their lines.
 * Names match in any letter case. Of elements that are repeated, the last counts. */
#ifndef SS_IO_SYNTAX_XML_NODE_H
#define SS_IO_SYNTAX_XML_NODE_H

#include "io/file/text.h"

#include <libxml/tree.h>

enum { SS_XML_NOTE_KINDS = 24 };

/** Starts as {.path = ..., .err = ...}. */
typedef struct ss_xml {
    const char *path;
    ss_error *err;
    struct ss_xml_note {
        const char *format; /* tells one kind from another */
        char text[400];
        long line;
        size_t count;
    } notes[SS_XML_NOTE_KINDS];
} ss_xml;

/** Parses a text, which it changes, without loading anything else. The caller frees the document.
 *  As SteerSuite's parser does, it lets the declaration follow comments, and comments hold "--". */
ss_status ss_xml_parse(ss_xml *xml, ss_text *text, xmlDoc **document);

/** Puts "FILE:LINE" before the error if `status` is a refusal, and returns the status. */
ss_status ss_xml_check(const ss_xml *xml, const xmlNode *node, ss_status status);

#define ss_xml_fail(xml, node, ...)                                                                \
    (ss_error_set((xml)->err, __VA_ARGS__), ss_xml_check(xml, node, SS_EINPUT), SS_EINPUT)

/** Keeps a warning. Those with the same format become one, with the first one's text and line. */
void ss_xml_note(ss_xml *xml, const xmlNode *node, const char *format, ...) SS_PRINTF(3, 4);
void ss_xml_warn(const ss_xml *xml, const ss_observer *observer);

const char *ss_xml_name(const xmlNode *node);
bool ss_xml_is(const xmlNode *node, const char *name);

/* These walk an element's child elements, and give NULL after the last. */
const xmlNode *ss_xml_first(const xmlNode *parent);
const xmlNode *ss_xml_next(const xmlNode *child);

/** NULL if there is none. */
const xmlNode *ss_xml_child(const xmlNode *parent, const char *name);
ss_status ss_xml_require(const ss_xml *xml, const xmlNode *parent, const char *name,
                         const xmlNode **child);

/* `names` ends with NULL. The first refuses any other child, and the second warns of it. */
ss_status ss_xml_allow(const ss_xml *xml, const xmlNode *parent, const char *const *names);
void ss_xml_prefer(ss_xml *xml, const xmlNode *parent, const char *const *names);

/** The child's number, which must lie from `least` to `most`. Letters after it earn a warning. */
ss_status ss_xml_number(ss_xml *xml, const xmlNode *parent, const char *name, double least,
                        double most, double *value);

/** Whether the child is there and says "true". */
ss_status ss_xml_flag(const ss_xml *xml, const xmlNode *parent, const char *name, bool *value);

#endif
