/* Categories: specs from which any number of scenarios can be drawn. See docs/categories.md. */
#ifndef SS_GEN_SPEC_CATEGORY_H
#define SS_GEN_SPEC_CATEGORY_H

#include "core/scenario/scenario.h"

typedef struct ss_category ss_category;

/** The names of the twelve default categories, in the order in which they are listed and run. */
const char *const *ss_category_builtin_names(size_t *count);

/** In a list of categories, this stands for all the hard ones (docs/hard-set.md). */
#define SS_HARD_CATEGORIES "hard"

/** The names of the hard categories, which are built in too. */
const char *const *ss_category_hard_names(size_t *count);

/** A built-in category. An unknown name is SS_EUSAGE, with a suggestion. */
ss_status ss_category_builtin(const char *name, ss_category **out, ss_error *err);

/** Reads a spec file, and the floor plan that it names. */
ss_status ss_category_read(const char *path, ss_category **out, ss_error *err);

/** Parses a spec's UTF-8 text. `origin` stands for the file's name in messages. */
ss_status ss_category_parse(const char *text, const char *origin, ss_category **out, ss_error *err);

void ss_category_free(ss_category *category); /* accepts NULL */

/** Safe as the name of an HDF5 group or a file. */
const char *ss_category_name(const ss_category *category);
const char *ss_category_summary(const ss_category *category);

/** The spec's text. It and the expressions given to ss_category_where reproduce the category. */
const char *ss_category_text(const ss_category *category);

/** The fewest and most agents that the spec's counts allow, before any constraint. */
void ss_category_agent_range(const ss_category *category, size_t *least, size_t *most);

/** Adds a constraint on counts and features, such as "f_ci > 200 and agents <= 6".
 *  A wrong expression is SS_EUSAGE and leaves the category as it was. */
ss_status ss_category_where(ss_category *category, const char *expression, ss_error *err);

/** Makes scenario `index`, planned. It depends on the category, seed and index alone, and threads
 *  may share the category. If the constraints cannot be met it stops after a bounded number of
 *  attempts with SS_EINPUT, naming the constraint that rejected most. */
ss_status ss_category_generate(const ss_category *category, uint64_t seed, int64_t index,
                               ss_scenario **out, ss_error *err);

#endif
