#!/usr/bin/env bash
# Draws a picture or a film as a Slurm job array, with a merge that waits for it.
#
#   scripts/slurm.sh SHARDS OUTPUT render|animate SCENE [FLAG...]
#
# Run it in a folder that the nodes share. FROND names the program, and sbatch takes
# its usual variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT. FROND_CPUS is the
# cores for each shard. If a shard fails, run the same command again: finished shards are
# kept, and an unfinished one resumes. It prints the ids of the array and the merge.
set -euo pipefail

if (($# < 4)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  sed -n '2,/^set /s/^# \?//p' "$0" >&2
  exit 2
fi
declare -ri shards=$1
declare -r output=$2
shift 2
frond=$(realpath "$(command -v "${FROND:-frond}")")

# Parts from another command, or an edited scene, go to another folder.
key=$({
  printf '%s\0' "$shards" "$@"
  [[ ! -f $2 ]] || cat -- "$2"
} | cksum | cut -d ' ' -f 1)
folder=$(realpath -- "$output").parts-$key
mkdir -p "$folder"

# The arguments reach the jobs as arguments, never as text of a script.
array=$(
  sbatch --parsable --job-name=frond --array="1-$shards" --cpus-per-task="${FROND_CPUS:-1}" --requeue \
    --output="${folder//%/%%}/%a.log" /dev/stdin "$frond" "$folder" "$shards" "$@" <<'JOB'
#!/bin/sh
frond=$1 part=$2/$SLURM_ARRAY_TASK_ID.part shards=$3
shift 3
[ -f "$part" ] || exec "$frond" "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --resume --output "$part"
JOB
)
# The merge runs even if a shard has failed, so that its log names what is missing.
merge=$(
  sbatch --parsable --job-name=frond-merge --dependency="afterany:${array%%;*}" \
    --output="${folder//%/%%}/merge.log" /dev/stdin "$frond" "$folder" "$output" <<'JOB'
#!/bin/sh
exec "$1" merge "$2"/*.part --output="$3"
JOB
)
echo "${array%%;*} ${merge%%;*}"
