/* A team is a group of processes that share the blocks of one stage. It is the library's only
 * interface to MPI. Rank 0, the leader, runs the stage normally and is the only one to write the
 * study. It calls `start` when the blocks are ready to be computed. Each other rank, a follower,
 * then calls the same stage with the same arguments. That call computes the follower's blocks,
 * sends them in order, and returns SS_ECANCELLED. A team runs only one stage. */
#ifndef SS_STUDY_PARALLEL_TEAM_H
#define SS_STUDY_PARALLEL_TEAM_H

#include "io/study/rows/packed.h"

/** The range of tasks, which the leader sends to the followers. */
typedef struct ss_team_orders {
    uint64_t first_task, task_count;
} ss_team_orders;

/** The functions are called by one thread at a time, but not always by the same thread. */
typedef struct ss_team {
    size_t rank, size;
    ss_team_orders orders; /* set only in a follower */
    void (*start)(ss_team_orders orders);
    /** Waits for that rank's next message. Fails if the rank has ended, or the observer cancels. */
    ss_status (*receive)(size_t rank, const ss_observer *observer, ss_bytes *message,
                         ss_error *err);
    /** May replace the message's buffer. Returns SS_ECANCELLED if the leader has stopped. */
    ss_status (*send)(ss_bytes *message, ss_error *err);
} ss_team;

/** Makes this process a permanent member of the team, which must outlive all stages. */
void ss_team_join(const ss_team *team);

/** Returns NULL if this process has joined no team. */
const ss_team *ss_team_joined(void);

bool ss_team_follows(void);

#endif
