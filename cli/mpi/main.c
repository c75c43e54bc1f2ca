/* steerspace-mpi: rank 0 runs the command as usual, and the other ranks compute blocks for it. */
#include "cli/mpi/mpi_team.h"
#include "cli/program.h"

#include <mpi.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* Unless told otherwise, the ranks on one machine divide its cores among them. */
static void share_cores(void)
{
    MPI_Comm machine;
    int neighbours = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    int cores = (int)sysconf(_SC_NPROCESSORS_ONLN), allowed = omp_get_num_procs();
    /* If the launcher has bound a rank to its own cores, the rank uses all of them. */
    int share = allowed * neighbours <= cores ? allowed : allowed / neighbours;
    if (!getenv("OMP_NUM_THREADS"))
        omp_set_num_threads(share > 1 ? share : 1);
}

int main(int argc, char **argv)
{
    int support = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &support);
    if (support < MPI_THREAD_SERIALIZED) {
        fputs("steerspace-mpi: error: this MPI lacks MPI_THREAD_SERIALIZED\n", stderr);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    share_cores();
    static ss_team team;
    team = ss_mpi_team();
    ss_team_join(&team);

    const ss_program program = {
        .name = "steerspace-mpi", .commands = ss_commands, .follower = team.rank > 0};
    int exit_code = EXIT_SUCCESS; /* rank 0's exit code is the job's */
    if (!program.follower) {
        exit_code = ss_program_main(&program, argc, argv);
    } else {
        /* Followers ignore signals: if one ended, the launcher would kill rank 0 mid-cleanup. */
        signal(SIGINT, SIG_IGN);
        signal(SIGTERM, SIG_IGN);
        if (ss_mpi_await_orders(&team.orders))
            ss_program_main(&program, argc, argv);
    }
    ss_mpi_finish();
    MPI_Finalize();
    return exit_code;
}
