#!/bin/sh
# Makes one shard of a study in each task of a Slurm job array. Its arguments go to `steerspace run`.
#
#   array=$(sbatch --parsable slurm-array.sh -n 1000000)
#   sbatch --dependency=afterok:"$array" --wrap 'steerspace merge -o study.h5 shards/*.h5'
#
# A task that is requeued goes on from its last finished block. To redo task 17 alone:
#
#   SHARDS=100 sbatch --array=17 slurm-array.sh -n 1000000
#
#SBATCH --job-name=steerspace
#SBATCH --array=0-99
#SBATCH --cpus-per-task=4
#SBATCH --mem=1G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -eu

mkdir -p shards
exec steerspace run -o "shards/$SLURM_ARRAY_TASK_ID.h5" --resume -j "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" "$@"
