#!/bin/sh
# Starts a one-node Slurm, runs a command against it, and stops it again.
# usage: one-node.sh COMMAND [ARGUMENT...]   (as root, with slurmctld, slurmd, slurm-client, munge and iproute2 installed)
#
# The daemons live in namespaces of their own whose only interface is the loopback, with a configuration, key and state in a
# temporary folder. They cannot meet a Slurm that the machine already has, and none of them outlives this script.
set -eu

if [ -z "${MSA_SLURM_ISOLATED:-}" ]; then
    MSA_SLURM_ISOLATED=1 exec unshare --net --uts --pid --fork --kill-child --mount-proc sh "$0" "$@"
fi

PATH="$PATH:/usr/sbin:/sbin"
hostname localhost
ip link set lo up
# Slurm resolves IPv4 names only where an interface has an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

state=$(mktemp -d /tmp/msa-slurm.XXXXXX)
daemons=
stop() {
    status=$?
    [ "$status" -eq 0 ] || tail -n 15 "$state"/*.log >&2 || true
    for daemon in $daemons; do
        kill "$daemon" 2>/dev/null || true
    done
    wait
    rm -rf "$state"
    exit "$status"
}
trap stop EXIT
trap 'exit 1' INT TERM

await() {
    for _ in $(seq 150); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.2
    done
    echo "Slurm did not start: '$*' still fails." >&2
    exit 1
}
node_is_idle() { [ "$(sinfo --noheader --partition=main --format=%t)" = idle ]; }

chmod 755 "$state"
mkdir "$state/controller" "$state/node"
(umask 077 && head -c 128 /dev/urandom > "$state/munge.key")
export SLURM_CONF="$state/slurm.conf"
cat > "$SLURM_CONF" <<END
ClusterName=msa-test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=localhost Default=YES
PartitionName=studies Nodes=localhost
END

munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" --pid-file="$state/munge.pid" \
    --seed-file="$state/munge.seed" > "$state/munge.log" 2>&1 &
daemons="$!"
await munge --no-input --socket="$state/munge.socket"
slurmctld -D > "$state/controller.log" 2>&1 &
daemons="$! $daemons"
slurmd -D > "$state/node.log" 2>&1 &
daemons="$! $daemons"
await node_is_idle

"$@"
