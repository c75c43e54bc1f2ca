/* Implements study/parallel/team.h over MPI_COMM_WORLD. */
#ifndef SS_CLI_MPI_MPI_TEAM_H
#define SS_CLI_MPI_MPI_TEAM_H

#include "study/parallel/team.h"

/** Call it after MPI_Init_thread. */
ss_team ss_mpi_team(void);

/** Makes a follower wait for work. Returns false if the leader ends without sending any. */
bool ss_mpi_await_orders(ss_team_orders *orders);

/** Every rank calls it last, however its command ended. No message is pending afterwards. */
void ss_mpi_finish(void);

#endif
