/* Making a category's spec again from what a study stores. */
#ifndef SS_STUDY_STORED_RECIPE_H
#define SS_STUDY_STORED_RECIPE_H

#include "gen/spec/category.h"
#include "io/study/file.h"

/** Parses the stored spec with its constraint. A floor plan is taken from the first scenario, so no
 *  other file is read. Free *recipe even after a failure. */
ss_status ss_stored_recipe(ss_study *study, const char *category, ss_category **recipe,
                           ss_error *err);

#endif
