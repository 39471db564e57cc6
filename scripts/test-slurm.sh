#!/usr/bin/env bash
# Tests slurm.sh on a real one-node Slurm of its own, bound to loopback. One task is killed
# and run again, and the merged picture must be that of a single run. It needs root.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
"$project/scripts/install.sh" slurmctld slurmd slurm-client munge

work=$(mktemp -d)
chmod 755 "$work"
export FROND=$work/frond SLURM_CONF=$work/slurm.conf
CGO_ENABLED=0 go build -C "$project" -o "$FROND" ./cmd/frond
cd "$work"
# shellcheck disable=SC2046 # the list of jobs is split on purpose
trap 'kill $(jobs -p); wait; rm -rf "$work"' EXIT

host=$(hostname -s)
cat >slurm.conf <<CONF
ClusterName=frond
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
mkdir state spool
mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" 2>munge.log &

# await waits up to two minutes for a command to succeed.
await() {
  for _ in {1..1200}; do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.1
  done
  tail ./*.log >&2
  echo "FAIL: never true: $*" >&2
  exit 1
}
idle() { [[ $(sinfo -h -o %t) == idle ]]; }
drained() { [[ -z $(squeue -h) ]]; }
begun() { [[ -n $(find . -name 2.part.resume -size +20k) ]]; }
await test -S munge.socket
slurmctld -D 2>slurmctld.log &
slurmd -D 2>slurmd.log &
await idle

declare -a picture=(render fern --style density --size 3000x3000 --points 2^36 --tile 250 --title "it's \$(one) picture")
read -r array _ < <("$project/scripts/slurm.sh" 3 fern.png "${picture[@]}")
await begun
scancel --full --signal=KILL "${array}_2"
await drained
grep 'shard 2/3 is missing' fern.png.parts-*/merge.log
[[ ! -e fern.png ]]
echo "ok: with a task killed, the merge names it and writes nothing"

"$project/scripts/slurm.sh" 3 fern.png "${picture[@]}" >/dev/null
await drained
"$FROND" "${picture[@]}" -o single.png
cmp fern.png single.png
echo "ok: run again, the shards merge to the bytes of a single run"
