/* Several processes that share a stage's blocks. The library knows no more of MPI than this.
 *
 * Rank 0, the leader, runs a stage as ever, and alone writes the study. When it reaches the blocks
 * it calls `start`. Each follower then calls the same stage with the same arguments, which works
 * its share of the blocks, sends them in order, and ends with SS_ECANCELLED. A team works one
 * stage. */
#ifndef SS_STUDY_PARALLEL_TEAM_H
#define SS_STUDY_PARALLEL_TEAM_H

#include "io/study/rows/packed.h"

/** What the leader tells the followers. */
typedef struct ss_team_orders {
    uint64_t first_task, task_count;
} ss_team_orders;

/** One thread at a time calls the functions, though not always the same. */
typedef struct ss_team {
    size_t rank, size;
    ss_team_orders orders; /* a follower's */
    void (*start)(ss_team_orders orders);
    /** Waits for that rank's next message. Fails if the rank has ended, or the observer cancels. */
    ss_status (*receive)(size_t rank, const ss_observer *observer, ss_bytes *message,
                         ss_error *err);
    /** May swap the message's memory for other. SS_ECANCELLED if the leader wants no more. */
    ss_status (*send)(ss_bytes *message, ss_error *err);
} ss_team;

/** Makes this process, for good, one of the team, which must outlive all stages. */
void ss_team_join(const ss_team *team);

/** NULL for a process on its own. */
const ss_team *ss_team_joined(void);

bool ss_team_follows(void);

#endif
