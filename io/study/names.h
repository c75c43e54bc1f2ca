/* Which groups, datasets and attributes of a study are steerspace's own. Everything else in the
 * file is an addition: data that a user has added, which is kept as it is and never interpreted.
 * Paths start at the root, as in "CATEGORY/agents/start"; that of the root is "". */
#ifndef SS_IO_STUDY_NAMES_H
#define SS_IO_STUDY_NAMES_H

#include "io/hdf5/objects.h"

bool ss_is_own_group_name(const char *path);
bool ss_is_own_dataset_name(const char *path);
bool ss_is_own_attribute_name(const char *path, const char *key);

/* Call the next two between ss_hdf5_enter and ss_hdf5_leave. */

/** Whether the member `name` of `group`, whose path is `path`, is steerspace's own. Where any name
 *  is allowed, as for a category, its content decides. Negative if the file is damaged. */
htri_t ss_is_own_member(hid_t group, const char *name, const char *path);

/** Whether an attribute has one of our names, and holds a number, a text, or a list of either. */
bool ss_is_own_attribute(hid_t owner, const char *path, const char *key);

#endif
