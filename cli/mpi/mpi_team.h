/* The team of study/parallel/team.h, over MPI_COMM_WORLD. */
#ifndef SS_CLI_MPI_MPI_TEAM_H
#define SS_CLI_MPI_MPI_TEAM_H

#include "study/parallel/team.h"

/** After MPI_Init_thread. */
ss_team ss_mpi_team(void);

/** For a follower: waits until the leader has work, or ends without any (false). */
bool ss_mpi_await_orders(ss_team_orders *orders);

/** Every rank calls it last, however its command ended. It leaves no message under way. */
void ss_mpi_disband(void);

#endif
