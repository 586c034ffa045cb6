#!/usr/bin/env bash
# Start a one-node SLURM on 127.0.0.1, run a small study on it and locally, compare the results, and stop it.
# It needs root on Debian or Ubuntu. The cluster has no authentication, so use a throw-away machine.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
config=${CPPILAB_SLURM_CONF:-/etc/slurm/slurm.conf}  # Job steps ignore SLURM_CONF; only tests move this.
mark="# Written by cppilab's slurm_loopback.sh, which removes it again."

refuse() {
  echo "error: $1" >&2
  exit 2
}

if [[ -e $config || -L $config ]] && [[ $(head -n 1 "$config" 2>/dev/null) != "$mark" ]]; then
  refuse "$config exists and this script did not write it. Nothing was changed."
fi
[[ -z ${SLURM_CONF:-} ]] || refuse "SLURM_CONF names another configuration. Nothing was changed."
if pgrep -x slurmctld >/dev/null || pgrep -x slurmd >/dev/null; then
  refuse "a SLURM daemon is already running. Nothing was changed."
fi
[[ $EUID == 0 ]] || refuse "this needs root, to install SLURM and to write $config."

export PATH="$root/.venv/bin:$PATH:/usr/sbin" CPPILAB_OFFLINE=1
if ! command -v slurmctld >/dev/null || ! command -v slurmd >/dev/null || ! command -v sbatch >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client
fi

work=$(mktemp -d)
daemons=()
stop() {
  status=$?
  if ((status)); then tail -n 40 "$work"/*.log >&2 || true; fi
  if ((${#daemons[@]})); then
    timeout 10 scancel --user root 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait "${daemons[@]}" 2>/dev/null || true
  fi
  rm -rf "$config" "$work"
}
trap stop EXIT

host=$(hostname -s)
cores=$(($(nproc) < 4 ? $(nproc) : 4))
mkdir -p "$(dirname "$config")" "$work/state" "$work/spool"
cat >"$config" <<EOF
$mark
ClusterName=loopback
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=$cores RealMemory=16000
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
EOF
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)
for _ in $(seq 60); do
  [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]] && break
  sleep 0.5
done
[[ $(sinfo --noheader --format %T) == idle ]] || refuse "the node did not come up."

for place in local cluster; do
  mkdir -p "$work/$place/config"
  cat >"$work/$place/config/config.yaml" <<EOF
paths_per_job: 2048
studies:
  small:
    market: spx
    start: 2010-01-01
    end: 2019-12-31
    horizon: 2
    rate: 0.02
    paths: 4000
    models: [{kind: circular_bootstrap, block: 12}]
    strategies: [standard, ex_post_rc]
    grid: {multiple: [3, 6]}
EOF
done
targets=(results/studies/small/{summary.parquet,verdict.json})
(cd "$work/local" && snakemake "${targets[@]}" --snakefile "$root/Snakefile" --cores "$cores") >"$work/local.log" 2>&1
(cd "$work/cluster" && timeout 600 snakemake "${targets[@]}" --snakefile "$root/Snakefile" --cores "$cores" \
  --workflow-profile "$root/workflow/profiles/slurm" --slurm-status-command squeue --slurm-no-account \
  --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2) >"$work/cluster.log" 2>&1

submitted=$(squeue --noheader --states COMPLETED | wc -l)
simulations=$(find "$work/cluster/results/logs/simulate" -name '*.log' | wc -l)
((submitted > 0)) || refuse "no job ran through SLURM."
((submitted < simulations)) || refuse "$simulations simulations were not grouped: $submitted SLURM jobs ran."
diff -r "$work/local/results/studies" "$work/cluster/results/studies"
echo "SLURM ran $simulations simulations and their paths in $submitted jobs. Every result equals the local run's."
