#!/usr/bin/env bash
# Run a small sweep on a one-node Slurm that talks only over loopback. It needs root on a throwaway Debian
# machine, and an environment with the extra `all`. Usage: PYTHON=.venv/bin/python scripts/check_slurm.sh
set -euo pipefail
python=$(command -v "${PYTHON:-python3}")
[[ $python = /* ]] || python=$PWD/$python
command -v slurmctld >/dev/null || apt-get install -qq -y --no-install-recommends slurm-wlm munge >/dev/null

place=$(mktemp -d)
chmod 755 "$place"
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$place"' EXIT
cd "$place"
mkdir state spool
export SLURM_CONF=$place/slurm.conf
cat > slurm.conf <<CONF
ClusterName=check
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$place/munge.socket
SlurmUser=root
StateSaveLocation=$place/state
SlurmdSpoolDir=$place/spool
SlurmctldPidFile=$place/slurmctld.pid
SlurmdPidFile=$place/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=12000
PartitionName=main Nodes=node Default=YES State=UP
CONF
echo CgroupPlugin=cgroup/v1 > cgroup.conf

mungekey --create --keyfile munge.key
munged --foreground --force --socket "$place/munge.socket" --key-file munge.key --pid-file munge.pid \
    --seed-file munge.seed >munge.log 2>&1 &
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N node >slurmd.log 2>&1 &
for _ in $(seq 20); do
    [ "$(timeout 3 sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
[ "$(timeout 3 sinfo --noheader --format %t)" = idle ] || { tail ./*.log; exit 1; }

timeout 200 "$python" -m fairvrp_kit -m hydra/launcher=slurm instance=A-n13,R-n16 budget=105%,110% output_dir=sweep
[ "$(grep -c ',optimal,' sweep/runs.csv)" = 4 ]
echo "The Slurm launcher works."
