/* steerspace-mpi: rank 0 runs the command as usual, and the other ranks compute blocks for it. */
#include "cli/mpi/mpi_team.h"
#include "cli/program.h"
#include "core/base/threads.h"

#include <mpi.h>
#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>

/* The number of processors that at least one of the machine's ranks may run on. */
static int count_shared_processors(MPI_Comm machine)
{
#ifdef CPU_COUNT
    cpu_set_t own, any;
    CPU_ZERO(&own);
    sched_getaffinity(0, sizeof own, &own); /* it fails beyond 1024 processors, and counts 0 */
    MPI_Allreduce(&own, &any, sizeof own, MPI_BYTE, MPI_BOR, machine);
    /* OpenMP may have bound this thread to one of the rank's processors. */
    if (CPU_COUNT(&any) > omp_get_num_procs())
        return CPU_COUNT(&any);
#else
    (void)machine;
#endif
    return omp_get_num_procs();
}

/* Unless told otherwise, the ranks on one machine divide its processors and CPU quota among them.
 */
static void share_cores(void)
{
    MPI_Comm machine;
    int ranks = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks);
    int processors = count_shared_processors(machine), quota = ss_cpu_quota("");
    MPI_Comm_free(&machine);
    int share = (quota < processors ? quota : processors) / ranks;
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
