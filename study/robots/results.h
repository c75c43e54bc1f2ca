/* Robots' results in a study. They are kept in robots/PROTOCOL/NAME, apart from the results of
 * algorithms that steer all agents, so that the two kinds are never ranked together. */
#ifndef SS_STUDY_ROBOTS_RESULTS_H
#define SS_STUDY_ROBOTS_RESULTS_H

#include "io/study/file.h"
#include "robot/episode/rules.h"
#include "robot/model/measures.h"

typedef struct ss_robot_entry {
    ss_protocol protocol;
    const char *name;
    int64_t revision; /* of what steered the robot; 0 for a user's policy */
    double time_step; /* s between its decisions */
} ss_robot_entry;

/** The entry for results that are made under these rules. `name` may be NULL if an algorithm steers
 *  the robot. */
ss_robot_entry ss_robot_entry_of(const ss_robot_rules *rules, const char *name);

/** This program's revision of the robot with that stored name; 0 if it is not built in. */
int64_t ss_robot_revision_built_in(const char *name);

/** "robots/PROTOCOL/NAME/COLUMN", without the last part if `column` is NULL. */
ss_name ss_robot_result_name(const ss_robot_entry *entry, const char *column);

/** Gets a category's entry number `place`, or returns false past the last. Its texts belong to the
 *  study. */
bool ss_robot_entry_at(ss_study *study, const char *category, size_t place, ss_robot_entry *entry);
bool ss_has_robots(ss_study *study);

/** Fails if the names cannot be stored, if `count` is not the category's number of scenarios, or if
 *  there are such results already and `force` is false. */
ss_status ss_robot_results_check(ss_study *study, const char *category, const ss_robot_entry *entry,
                                 size_t count, bool force, ss_error *err);

/** Stores the entry alone, as the attributes of its two groups. */
ss_status ss_robot_entry_write(ss_study *study, const char *category, const ss_robot_entry *entry,
                               ss_error *err);

/** Stores a result for each scenario, replacing any that are there. */
ss_status ss_robot_results_write(ss_study *study, const char *category, const ss_robot_entry *entry,
                                 const ss_robot_result *results, ss_error *err);

/** For a robot that was stepped, and so also has results/NAME: marks those with its protocol, so
 * that they are ranked only with their like, and stores its measures. */
ss_status ss_robot_results_write_stepped(ss_study *study, const char *category, const char *name,
                                         const ss_protocol *protocol,
                                         const ss_robot_result *results, bool force, ss_error *err);

ss_status ss_robot_results_read(ss_study *study, const char *category, const ss_robot_entry *entry,
                                size_t first, size_t count, ss_robot_result *results,
                                ss_error *err);

#endif
