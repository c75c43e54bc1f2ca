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
        const char *format; /* identifies the kind of warning */
        char text[400];
        long line;
        size_t count;
    } notes[SS_XML_NOTE_KINDS];
} ss_xml;

/** Parses and modifies a text, and loads no external file. The caller frees the document. Like
 *  SteerSuite's parser, it allows comments before the declaration and "--" inside comments. */
ss_status ss_xml_parse(ss_xml *xml, ss_text *text, xmlDoc **document);

/** If `status` is a failure other than SS_ENOMEM, adds "FILE:LINE" and returns SS_EINPUT. */
ss_status ss_xml_check(const ss_xml *xml, const xmlNode *node, ss_status status);

#define ss_xml_fail(xml, node, ...)                                                                \
    (ss_error_set((xml)->err, __VA_ARGS__), ss_xml_check(xml, node, SS_EINPUT), SS_EINPUT)

/** Records a warning for ss_xml_warn. Of those with the same format, only the first is shown. */
void ss_xml_note(ss_xml *xml, const xmlNode *node, const char *format, ...) SS_PRINTF(3, 4);
void ss_xml_warn(const ss_xml *xml, const ss_observer *observer);

const char *ss_xml_name(const xmlNode *node);
bool ss_xml_is(const xmlNode *node, const char *name);

/* These iterate over an element's child elements, and return NULL after the last. */
const xmlNode *ss_xml_first(const xmlNode *parent);
const xmlNode *ss_xml_next(const xmlNode *child);

/** Returns the last child with that name, or NULL. */
const xmlNode *ss_xml_child(const xmlNode *parent, const char *name);
ss_status ss_xml_require(const ss_xml *xml, const xmlNode *parent, const char *name,
                         const xmlNode **child);

/* `names` ends with NULL. A child with another name causes an error or a warning, respectively. */
ss_status ss_xml_allow(const ss_xml *xml, const xmlNode *parent, const char *const *names);
void ss_xml_warn_unknown(ss_xml *xml, const xmlNode *parent, const char *const *names);

/** Reads a child as a number from `least` to `most`. Letters after it cause a warning. */
ss_status ss_xml_number(ss_xml *xml, const xmlNode *parent, const char *name, double least,
                        double most, double *value);

/** Sets *value to whether the child exists and contains "true". */
ss_status ss_xml_flag(const ss_xml *xml, const xmlNode *parent, const char *name, bool *value);

#endif
