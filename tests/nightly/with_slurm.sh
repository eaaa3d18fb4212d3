#!/usr/bin/env bash
# Runs a command against a one-node Slurm of its own, on loopback, and stops that Slurm again.
# Its config, ports, munge key and state are private, so a Slurm on this machine is not touched.
# Usage: with_slurm.sh COMMAND...     Exits with 77 when such a Slurm cannot run here.
set -euo pipefail
PATH=$PATH:/usr/sbin

skip() {
    echo "$*" >&2
    exit 77
}

for tool in munged mungekey slurmctld slurmd sbatch; do
    command -v "$tool" >/dev/null || skip "$tool is missing: run scripts/setup.sh slurm"
done
# The daemons can only be told to listen on the address of the host's name.
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
[[ $address == 127.* ]] || skip "this host's name is not on loopback, so Slurm would not be either"

state=$(mktemp -d /tmp/roadspot-slurm.XXXXXX)
daemons=()

stop() {
    # Jobs first, then the daemons in the reverse of their start.
    if ((${#daemons[@]} == 3)); then
        timeout 10 scancel --partition=test || true
        wait_until "the jobs to end" queue_is_empty || true
    fi
    for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
        kill "${daemons[i]}" 2>/dev/null || true
        wait "${daemons[i]}" || true
    done
    rm -rf "$state"
}

start() {
    "$@" >"$state/$1.log" 2>&1 &
    daemons+=($!)
}

wait_until() {
    local deadline=$((SECONDS + 60))
    until "${@:2}" 2>/dev/null; do
        if ((SECONDS > deadline)); then
            echo "with_slurm.sh: gave up waiting for $1" >&2
            tail -n 20 "$state"/*.log >&2
            return 1
        fi
        sleep 0.3
    done
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T) == idle ]]
}

queue_is_empty() {
    [[ -z $(squeue --noheader) ]]
}

trap stop EXIT
trap 'exit 1' INT TERM HUP

read -r controller_port node_port < <(/usr/bin/python3 -c '
import socket, sys
held = [socket.create_server((sys.argv[1], 0)) for _ in range(2)]
print(*(one.getsockname()[1] for one in held))' "$address")

chmod 755 "$state" # munged insists that its socket can be reached.
mkdir "$state/controller" "$state/node"
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=roadspot-test
SlurmctldHost=$(hostname -s)($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=test NodeHostname=$(hostname -s) NodeAddr=$address CPUs=4 RealMemory=16000
PartitionName=test Nodes=test Default=YES State=UP
END

mungekey --create --keyfile="$state/munge.key"
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
wait_until munged test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N test
wait_until "the node" node_is_idle

"$@"
