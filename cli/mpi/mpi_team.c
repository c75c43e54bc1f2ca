#include "cli/mpi/mpi_team.h"

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <time.h>

/* The leader sends each follower at most one ORDERS, and in the end STOP. A follower sends its
 * blocks, and in the end one that is empty. */
enum { TAG_ORDERS, TAG_STOP, TAG_BLOCK, LEADER = 0 };

/* A follower works ahead while this many of its blocks wait for the leader. */
enum { IN_FLIGHT = 4 };

static int own_rank, rank_count;
static ss_bytes send_buffers[IN_FLIGHT];
static MPI_Request send_requests[IN_FLIGHT];
static size_t sent;

/* Sleeps between polls. MPI's blocking calls busy-wait, which would take a core from the work. */
static void sleep_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
}

static bool has_arrived(int rank, int tag, MPI_Status *status)
{
    int arrived = 0;
    MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &arrived, status);
    return arrived;
}

static void start(ss_team_orders orders)
{
    for (int rank = LEADER + 1; rank < rank_count; rank++)
        MPI_Send(&orders, sizeof orders, MPI_BYTE, rank, TAG_ORDERS, MPI_COMM_WORLD);
}

/* Receives the rank's next block. Its final, empty block stays queued, and gives a size of 0. */
static ss_status take_block(int rank, const ss_observer *observer, ss_bytes *message, ss_error *err)
{
    MPI_Status status;
    while (!has_arrived(rank, TAG_BLOCK, &status)) {
        SS_TRY(ss_progress(observer, "", 0, 0, err));
        sleep_briefly();
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    message->size = 0;
    if (!ss_bytes_extend(message, (size_t)size))
        return ss_fail_memory(err);
    if (size > 0)
        MPI_Recv(message->data, size, MPI_BYTE, rank, TAG_BLOCK, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return SS_OK;
}

static ss_status receive_block(size_t rank, const ss_observer *observer, ss_bytes *message,
                               ss_error *err)
{
    SS_TRY(take_block((int)rank, observer, message, err));
    if (message->size == 0)
        return ss_fail(err, SS_EIO, "rank %zu stopped before its work was done", rank);
    return SS_OK;
}

static bool is_delivered(size_t place)
{
    int delivered = 0;
    MPI_Test(&send_requests[place], &delivered, MPI_STATUS_IGNORE);
    return delivered;
}

static ss_status send_block(ss_bytes *message, ss_error *err)
{
    if (message->size > INT_MAX)
        return ss_fail(err, SS_EIO, "a block is too large for MPI; use --shard");
    size_t place = sent++ % IN_FLIGHT;
    MPI_Status status;
    while (!is_delivered(place))
        sleep_briefly();
    if (has_arrived(LEADER, TAG_STOP, &status))
        return ss_fail(err, SS_ECANCELLED, "the leader has stopped");
    ss_bytes spare = send_buffers[place];
    send_buffers[place] = *message;
    *message = spare;
    MPI_Isend(send_buffers[place].data, (int)send_buffers[place].size, MPI_BYTE, LEADER, TAG_BLOCK,
              MPI_COMM_WORLD, &send_requests[place]);
    return SS_OK;
}

ss_team ss_mpi_team(void)
{
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    for (size_t i = 0; i < IN_FLIGHT; i++)
        send_requests[i] = MPI_REQUEST_NULL;
    return (ss_team){.rank = (size_t)own_rank,
                     .size = (size_t)rank_count,
                     .start = start,
                     .receive = receive_block,
                     .send = send_block};
}

static int await_leader(int tag)
{
    MPI_Status status;
    while (!has_arrived(LEADER, tag, &status))
        sleep_briefly();
    return status.MPI_TAG;
}

bool ss_mpi_await_orders(ss_team_orders *orders)
{
    if (await_leader(MPI_ANY_TAG) != TAG_ORDERS)
        return false;
    MPI_Recv(orders, sizeof *orders, MPI_BYTE, LEADER, TAG_ORDERS, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return true;
}

static void stop_followers(void)
{
    ss_bytes unwanted = {0};
    for (int rank = LEADER + 1; rank < rank_count; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, TAG_STOP, MPI_COMM_WORLD);
    for (int rank = LEADER + 1; rank < rank_count; rank++) {
        do {
            if (take_block(rank, NULL, &unwanted, NULL) != SS_OK)
                MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
        } while (unwanted.size > 0);
        MPI_Recv(NULL, 0, MPI_BYTE, rank, TAG_BLOCK, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    free(unwanted.data);
}

static void finish_as_follower(void)
{
    for (size_t i = 0; i < IN_FLIGHT; i++) {
        while (!is_delivered(i))
            sleep_briefly();
        free(send_buffers[i].data);
    }
    MPI_Send(NULL, 0, MPI_BYTE, LEADER, TAG_BLOCK, MPI_COMM_WORLD);
    await_leader(TAG_STOP);
    MPI_Recv(NULL, 0, MPI_BYTE, LEADER, TAG_STOP, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

void ss_mpi_finish(void)
{
    if (own_rank == LEADER)
        stop_followers();
    else
        finish_as_follower();
}
